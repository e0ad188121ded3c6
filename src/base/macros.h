/* The few macros that every room uses. Freestanding. */
#ifndef VS_BASE_MACROS_H
#define VS_BASE_MACROS_H

#define VS_COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define VS_MIN(a, b) ((a) < (b) ? (a) : (b))
#define VS_MAX(a, b) ((a) > (b) ? (a) : (b))
#define VS_CLAMP(x, low, high) VS_MIN(VS_MAX(x, low), high)

#define VS_PRINTF(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))

#endif
