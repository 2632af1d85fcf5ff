declare module 'lerc' {
  interface Decoded {
    pixels: ArrayBufferView[];
    dimCount: number;
    mask: Uint8Array | null;
  }
  const lerc: {
    decode(input: ArrayBuffer, options: { returnPixelInterleavedDims: boolean }): Decoded;
  };
  export default lerc;
}
