/** What every thread of a run loads. */
import type { WorkerEntry } from '../../workers/threads/worker-entry.js';
import { OutputChannel } from '../callbacks/channel.js';
import { FrameRecorder } from '../callbacks/frames.js';
import { GaugeRecorder } from '../callbacks/gauges.js';
import { markedAreas } from '../callbacks/marks.js';
import { MaximaRecorder } from '../callbacks/maxima.js';
import type { OutputMessage, RunInput, RunResult } from '../callbacks/messages.js';
import { OverviewRecorder } from '../callbacks/overview.js';
import { shortStepWarning } from '../callbacks/short-step.js';
import { modelOf } from '../model/lookup.js';
import { Driver } from './driver.js';
import { MODELS } from './models.js';

// The threads are idle while the case is read, so each model is loaded before it is known to be needed.
for (const load of Object.values(MODELS)) load().catch(() => undefined);

const entry: WorkerEntry<RunInput, RunResult | undefined, OutputMessage> = async (
  input,
  thread,
) => {
  const { plan } = input;
  const { geometry, solver } = thread;
  const model = await modelOf(solver, MODELS);
  const { problem, variables, offerPeaks, callbacks: own } = model.setup(plan, geometry, solver);
  const channel = new OutputChannel(thread, input);
  // A checkpoint's maps come in this order.
  const callbacks = [
    ...own,
    markedAreas(plan.marks),
    new GaugeRecorder(
      input.gauges,
      plan.gauges,
      variables,
      geometry,
      solver.fields.length,
      channel,
    ),
    ...(input.maxima.length > 0 ? [new MaximaRecorder(input.maxima, geometry, offerPeaks)] : []),
    shortStepWarning(plan.end, channel),
    new FrameRecorder(plan, channel),
    new OverviewRecorder(input.overview, variables, plan.end),
  ];
  return { problem, callbacks, lead: (leader) => new Driver(input, thread, leader, channel).run() };
};

export default entry;
