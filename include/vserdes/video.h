/* vserdes: the two ends of a testbench. A source turns pictures into pixel clocks, and a checker
 * holds pixel clocks against pictures. Data and control words are those of vserdes/chip.h. */
#ifndef VSERDES_VIDEO_H
#define VSERDES_VIDEO_H

#include <vserdes/chip.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct vserdes_source vserdes_source;

/** Opens what a request for "send" would send: its input, at its "mode", "clock" and "frames", in a
 *  timing that its "part" carries. It starts with the last `lead_lines` of a black frame, for a
 *  receiver that locks only on video. The request may be freed afterwards. Options that need a
 *  link, such as "fault", are refused. */
VSERDES_API vserdes_source *vserdes_source_new(const vserdes_request *request, unsigned lead_lines,
                                               vserdes_error *err);

/** The mode's pixel clock. */
VSERDES_API double vserdes_source_clock_hz(const vserdes_source *source);

/** Gives the next `*clocks` clocks, and lowers that count if they are the last. Vertical blanking
 *  comes before the first frame and after each. False if a later picture cannot be read. */
VSERDES_API bool vserdes_source_read(vserdes_source *source, uint32_t *data, uint16_t *control,
                                     size_t *clocks, vserdes_error *err);

/** Frees a source. NULL is allowed. */
VSERDES_API void vserdes_source_free(vserdes_source *source);

typedef struct vserdes_checker vserdes_checker;

/** Judges a receiver's outputs as a request for "decode" would judge a capture, by its "expect",
 *  "frames" and "mode". Its "part" says how many bits of a colour count. It takes no inputs. */
VSERDES_API vserdes_checker *vserdes_checker_new(const vserdes_request *request,
                                                 vserdes_error *err);

/** Takes more clocks: the first at `time_s`, and the others `period_s` apart. Those without
 *  VSERDES_LOCKED count as lost lock, so add it to the clocks of your own receiver. A failure,
 *  such as a time that is not finite, shows in vserdes_checker_finish. */
VSERDES_API void vserdes_checker_write(vserdes_checker *checker, const uint32_t *data,
                                       const uint16_t *control, size_t clocks, double time_s,
                                       double period_s);

/** Gives the verdict, and writes the request's output files. It frees the checker. */
VSERDES_API vserdes_result *vserdes_checker_finish(vserdes_checker *checker, vserdes_error *err);

/** Frees a checker with no result and no files. NULL is allowed. */
VSERDES_API void vserdes_checker_free(vserdes_checker *checker);

#ifdef __cplusplus
}
#endif

#endif
