/* Between pixels and the red, green and blue bytes of a picture file. */
#ifndef VS_VIDEO_RGB24_H
#define VS_VIDEO_RGB24_H

#include "base/cpu.h"

#include <stddef.h>
#include <stdint.h>

/* Neither touches a byte beyond the pixels' own. */
typedef void vs_rgb24_pack_kernel(uint8_t *bytes, const uint32_t *pixels, size_t count);
typedef void vs_rgb24_unpack_kernel(uint32_t *pixels, const uint8_t *bytes, size_t count);

vs_rgb24_pack_kernel vs_rgb24_pack_c, vs_rgb24_pack_avx2, vs_rgb24_pack_neon;
vs_rgb24_unpack_kernel vs_rgb24_unpack_c, vs_rgb24_unpack_avx2, vs_rgb24_unpack_neon;

#endif
