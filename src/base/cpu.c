#include "base/cpu.h"

#include "base/text.h"

#include <stdlib.h>
#include <unistd.h>

vs_cpu vs_cpu_detect(void)
{
    const char *wanted = getenv("VSERDES_CPU");
    if (wanted && vs_same(wanted, "scalar"))
        return VS_CPU_SCALAR;
#if defined(__x86_64__)
    const bool able = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") &&
                      __builtin_cpu_supports("fma");
    return able ? VS_CPU_VECTOR : VS_CPU_SCALAR;
#elif defined(__aarch64__)
    return VS_CPU_VECTOR;
#else
    return VS_CPU_SCALAR;
#endif
}

unsigned vs_cpu_cores(void)
{
    const long cores = sysconf(_SC_NPROCESSORS_ONLN);
    return cores > 0 ? (unsigned)cores : 1;
}
