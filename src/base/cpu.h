/* Which vector kernels to run. The choice travels in each struct, so there is no global state.
 *
 * A kernel `foo` has its plain C definition in foo.c, and may have foo_avx2.c and foo_neon.c, which
 * are built only for their machines. VS_KERNEL(cpu, foo) picks foo_c, foo_avx2 or foo_neon. */
#ifndef VS_BASE_CPU_H
#define VS_BASE_CPU_H

#include <stdint.h>

typedef enum vs_cpu {
    VS_CPU_SCALAR,
    VS_CPU_VECTOR, /* AVX2 with BMI2 and FMA, or NEON */
} vs_cpu;

#if !__STDC_HOSTED__
#define VS_KERNEL(cpu, name) ((void)(cpu), name##_c)
#elif defined(__x86_64__)
#define VS_KERNEL(cpu, name) ((cpu) == VS_CPU_VECTOR ? name##_avx2 : name##_c)
#elif defined(__aarch64__)
#define VS_KERNEL(cpu, name) ((cpu) == VS_CPU_VECTOR ? name##_neon : name##_c)
#else
#define VS_KERNEL(cpu, name) ((void)(cpu), name##_c)
#endif

/* Vectors move fastest through memory that is aligned to this. */
enum { VS_CACHE_LINE = 64 };

/* Asks early for what lies 2 KB further on, and need not exist. Memory that another core has just
 * used can take longer to come than the processor's own look-ahead allows for. */
#define VS_FETCH_AHEAD(pointer, is_to_write)                                                       \
    __builtin_prefetch((const void *)((uintptr_t)(pointer) + 2048), is_to_write) /* NOLINT */

/* The best that this machine runs, unless VSERDES_CPU=scalar. */
vs_cpu vs_cpu_detect(void);

unsigned vs_cpu_cores(void);

#endif
