/**
 * Vectors for the C back end, as wide as the host has. V is a vector of doubles, M a mask of its
 * lanes, and W their number. MIN and MAX are x86's own, which is why operations.ts defines them so.
 */
export const C_PRELUDE = `
#if defined(__FAST_MATH__) || __FINITE_MATH_ONLY__
#error this compiler keeps fast math on, which would change the results
#endif
#include <stdint.h>
#if defined(__AVX512F__)
#define W 8
#elif defined(__AVX__)
#define W 4
#else
#define W 2
#endif
typedef double V __attribute__((vector_size(8 * W)));
typedef double Unaligned __attribute__((vector_size(8 * W), aligned(8), may_alias));
typedef uint64_t U __attribute__((vector_size(8 * W)));
#define INLINE static inline __attribute__((always_inline))
#define AT(p) (*(Unaligned *)(p))

#if W == 8
#include <immintrin.h>
typedef __mmask8 M;
#define ALL ((M)0xff)
#define GATHER(p, k) ((V){p[0][k], p[1][k], p[2][k], p[3][k], p[4][k], p[5][k], p[6][k], p[7][k]})
#define SPLAT(x) _mm512_set1_pd(x)
#define LT(a, b) _mm512_cmp_pd_mask(a, b, _CMP_LT_OQ)
#define LE(a, b) _mm512_cmp_pd_mask(a, b, _CMP_LE_OQ)
#define EQ(a, b) _mm512_cmp_pd_mask(a, b, _CMP_EQ_OQ)
#define NE(a, b) _mm512_cmp_pd_mask(a, b, _CMP_NEQ_UQ)
#define NOT(m) ((M)~(m))
#define ANY(m) ((m) != 0)
#define EVERY(m) ((m) == ALL)
#define CHOOSE(m, a, b) _mm512_mask_blend_pd(m, b, a)
#define MIN _mm512_min_pd
#define MAX _mm512_max_pd
#define SQRT _mm512_sqrt_pd
#define FLOOR(a) _mm512_roundscale_pd(a, 9)

#elif W == 4
#include <immintrin.h>
typedef U M;
#define ALL (~(M){0})
#define GATHER(p, k) ((V){p[0][k], p[1][k], p[2][k], p[3][k]})
#define SPLAT(x) _mm256_set1_pd(x)
#define LT(a, b) ((M)_mm256_cmp_pd(a, b, _CMP_LT_OQ))
#define LE(a, b) ((M)_mm256_cmp_pd(a, b, _CMP_LE_OQ))
#define EQ(a, b) ((M)_mm256_cmp_pd(a, b, _CMP_EQ_OQ))
#define NE(a, b) ((M)_mm256_cmp_pd(a, b, _CMP_NEQ_UQ))
#define NOT(m) (~(m))
#define ANY(m) (_mm256_movemask_pd((V)(m)) != 0)
#define EVERY(m) (_mm256_movemask_pd((V)(m)) == 15)
#define CHOOSE(m, a, b) _mm256_blendv_pd(b, a, (V)(m))
#define MIN _mm256_min_pd
#define MAX _mm256_max_pd
#define SQRT _mm256_sqrt_pd
#define FLOOR(a) _mm256_round_pd(a, 9)

#else
typedef U M;
#define ALL (~(M){0})
#define GATHER(p, k) ((V){p[0][k], p[1][k]})
INLINE V SPLAT(double x) { return (V){x, x}; }
#define LT(a, b) ((M)((a) < (b)))
#define LE(a, b) ((M)((a) <= (b)))
#define EQ(a, b) ((M)((a) == (b)))
#define NE(a, b) ((M)((a) != (b)))
#define NOT(m) (~(m))
INLINE int ANY(M m) { return (m[0] | m[1]) != 0; }
INLINE int EVERY(M m) { return (m[0] & m[1]) != 0; }
INLINE V CHOOSE(M m, V a, V b) { return (V)((m & (U)a) | (~m & (U)b)); }
INLINE V MIN(V a, V b) { return CHOOSE(LT(a, b), a, b); }
INLINE V MAX(V a, V b) { return CHOOSE(LT(b, a), a, b); }
INLINE V SQRT(V a) { return (V){__builtin_sqrt(a[0]), __builtin_sqrt(a[1])}; }
INLINE V FLOOR(V a) { return (V){__builtin_floor(a[0]), __builtin_floor(a[1])}; }
#endif

INLINE void SCATTER(double **p, intptr_t k, V a) { for (int lane = 0; lane < W; lane++) p[lane][k] = a[lane]; }
INLINE V ABS(V a) { return (V)((U)a & 0x7fffffffffffffffu); }
INLINE V EXPONENTFIELD(V a) { return (V)(((U)a >> 52) | (U)SPLAT(0x1p52)) - 0x1p52; }
INLINE V FROMEXPONENTFIELD(V a) { return (V)((U)(a + 0x1p52) << 52); }

#ifdef __linux__
#include <sys/mman.h>
#endif
/* Large pages spare the faults of first use, and misses in the address cache ever after. */
void prefer_large_pages(double from, double to) {
#ifdef MADV_HUGEPAGE
  const uintptr_t start = ((uintptr_t)from | 0x1fffff) + 1;
  if ((uintptr_t)to > start) madvise((void *)start, (uintptr_t)to - start, MADV_HUGEPAGE);
#endif
}

/* Addresses travel as doubles, which is the cheapest kind of argument from JavaScript. */
double address_of(void *memory) { return (double)(uintptr_t)memory; }
`;
