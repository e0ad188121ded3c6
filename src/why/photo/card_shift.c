/* A white line runs along each edge of the card. Where the picture is shifted to the right, the top
 * and bottom lines end early, at the edge of the screen. Where it wraps, they also begin early. */
#include "why/photo/card_view.h"

#include <math.h>
#include <stdlib.h>

enum { SAMPLES = 1024 }; /* along one length of a side */

/* In the card's units: how far to either side of its place a line is looked for, and where the
 * black lies between the ruler's ticks and the corner marks. */
static const double line_outside = 0.35, line_inside = 0.5, black_inside = 1.5;

static const double present_share = 0.4; /* of the line's usual contrast */
static const double contrast_least = 0.02;

/* A smaller shift is within the errors of the card's place: in its units, and the photo's pixels.
 */
static const double shift_least_units = 0.5, shift_least_pixels = 4;

/* In the card's pixels. `shift` is NAN if the line is not to be seen. */
typedef struct ends {
    double shift;
    bool wraps;
} ends;

/* Sides are top, bottom, left and right. False if that place is outside the photo. */
static bool sample_side(const vs_photo *photo, const vs_card_view *card, int side, double along,
                        double units_in, double colour[3])
{
    const vs_view *view = &card->view;
    const double in = units_in * card->layout.unit / (side < 2 ? view->height : view->width);
    const double across = side & 1 ? 1 - in : in;
    const vs_xy at = side < 2 ? vs_project(&view->perspective, along, across)
                              : vs_project(&view->perspective, across, along);
    vs_photo_sample(photo, vs_photo_level(photo, vs_view_scale(view) / 2), at, colour);
    return vs_photo_holds(photo, at);
}

/* NAN outside the photo. */
static double contrast_at(const vs_photo *photo, const vs_card_view *card, int side, double along)
{
    enum { STEPS = 10 };
    double black[3], line[3], most = 0;
    sample_side(photo, card, side, along, black_inside, black);
    for (int i = 0; i <= STEPS; i++) {
        if (!sample_side(photo, card, side, along,
                         (line_inside + line_outside) * i / STEPS - line_outside, line))
            return NAN;
        most = fmax(
            most,
            (fabs(line[0] - black[0]) + fabs(line[1] - black[1]) + fabs(line[2] - black[2])) / 3);
    }
    return most;
}

static int by_value(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static ends find_ends(const vs_photo *photo, const vs_card_view *card, int side, double least)
{
    double contrasts[2 * SAMPLES], sorted[SAMPLES]; /* from half a length before to half after */
    size_t known = 0;
    for (int i = 0; i < 2 * SAMPLES; i++) {
        contrasts[i] = contrast_at(photo, card, side, (i + 0.5) / SAMPLES - 0.5);
        if (i >= SAMPLES / 2 && i < 3 * SAMPLES / 2 && !isnan(contrasts[i]))
            sorted[known++] = contrasts[i];
    }
    qsort(sorted, known, sizeof *sorted, by_value);
    const double usual = known ? sorted[known * 3 / 5] : 0;

    /* The stretch in which the line is present by the widest margin. */
    int first = 0, last = 0;
    for (int i = 0, from = 0, sum = 0, most = 0; i < 2 * SAMPLES; i++) {
        const bool is_due = i >= SAMPLES / 2 && i < 3 * SAMPLES / 2;
        sum += (isnan(contrasts[i]) ? is_due : contrasts[i] > present_share * usual) ? 1 : -1;
        if (sum > most) {
            most = sum;
            first = from;
            last = i + 1;
        } else if (sum < 0) {
            sum = 0;
            from = i + 1;
        }
    }
    const double pixels = (side < 2 ? card->view.width : card->view.height) / (double)SAMPLES;
    const double late = (first - SAMPLES / 2.0) * pixels, early = (1.5 * SAMPLES - last) * pixels;
    if (usual < contrast_least || last - first < SAMPLES * 2 / 5 || fmin(late, early) > least)
        return (ends){NAN, false};
    const double cut = fmax(late, early);
    return (ends){cut <= least   ? 0
                  : early > late ? early
                                 : -late,
                  cut > least && -fmin(late, early) > cut / 2};
}

void vs_card_view_measure_shift(const vs_photo *photo, vs_card_view *card)
{
    vs_view *view = &card->view;
    const double least =
        fmax(shift_least_units * card->layout.unit, shift_least_pixels / vs_view_scale(view));
    ends sides[4], axes[2] = {0};
    for (int side = 0; side < 4; side++)
        sides[side] = find_ends(photo, card, side, least);

    /* A finger or a reflection may hide the end of one line, so two must agree: opposite ones, or
     * the two that a diagonal shift leaves on the screen. */
    for (int axis = 0; axis < 2; axis++) {
        const ends *pair = &sides[2 * axis];
        if (pair[0].shift * pair[1].shift > 0 && fabs(pair[0].shift - pair[1].shift) < 2 * least)
            axes[axis] =
                (ends){(pair[0].shift + pair[1].shift) / 2, pair[0].wraps && pair[1].wraps};
    }
    for (int corner = 0; corner < 4 && !(axes[0].shift != 0 && axes[1].shift != 0); corner++) {
        const ends across = sides[corner / 2], down = sides[2 + corner % 2];
        const bool hides_the_others =
            sides[1 - corner / 2].shift != 0 || sides[3 - corner % 2].shift != 0;
        if (across.shift * (corner % 2 ? -1 : 1) > 0 && down.shift * (corner / 2 ? -1 : 1) > 0 &&
            hides_the_others) {
            axes[0] = across;
            axes[1] = down;
        }
    }
    view->shift = (vs_xy){round(axes[0].shift), round(axes[1].shift)};
    view->wraps = axes[0].wraps || axes[1].wraps;
}
