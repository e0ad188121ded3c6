/* A false alarm is the worst outcome. So a fault is named only where it fits well, and clearly
 * better than a sound link does. Short of that the answer is UNSURE, with what to do about it. */
#include "why/photo/photo.h"

#include "link/fault_headline.h"
#include "result/findings.h"
#include "why/gallery.h"
#include "why/photo/ranking.h"
#include "why/ties.h"

#include <math.h>
#include <string.h>

/* All of these were set on simulated photos, apart from those that docs/validation.md measures. */
enum {
    TIES_MAX = 64,
    /* Costs for a close fit. They grow with the scatter, as a loose fit's errors are not chance. */
    TIE_COST = 10,
    DOUBTFUL_LEAD = 8,
    CLEAR_LEAD = 20,
    CLEAR_LEAD_IN_PICTURE = 40,
    HIDDEN_COST = 30, /* a fault that fits so nearly as a sound link is one that cannot show */
    ABSURD_CAMERA_COST = 100,
    STRIPES_MISFIT_CLOSE = 12,
};

/* In 8-bit steps: the scatter of a close fit, and the most for a pair, for a pattern that was only
 * guessed at, and for anything. */
static const double scatter_close = 1.5, scatter_of_pair = 3.5, scatter_of_guess = 4.5,
                    scatter_most = 6;

/* A picture that a fault turns into grain has little detail left, so more of it may be missed. */
static const double detail_missed_close = 0.12, detail_missed_most = 0.5,
                    detail_missed_in_grain = 1;
static const double grain_least = 0.05; /* as a mean of the rms less the mean level */
static const double aside_most = 0.45;  /* of the patches that tell faults apart */

static const double cast_absurd = 0.8; /* no phone's: a colour is lost */

/* As a share of white. A panel's own black is about 0.05, and four times that if white is dim. */
static const double black_most = 0.19;

static const double sharpness_least = 0.15; /* for stripes to show a fault */
static const double half_width_most = 0.7;  /* of the card's true aspect: perspective does less */

typedef struct inquiry {
    vs_suspects *suspects;
    const vs_screen *screen;
    vs_ranking *ranking;
    const vs_suspect *best;
    double scatter; /* in 8-bit steps */
    double slack;   /* the factor on each cost */
    size_t key_count, aside_count;
    double detail_missed; /* the share of the steps from one of those to the next */
    vs_result *result;
} inquiry;

static const char better_photo[] =
    "photograph the whole screen from straight ahead, in a dim room, with no reflection or finger "
    "on it, and send the original file";

/* On the card it is the mosaic that tells faults apart. A plain thing in front of it would fit any
 * fault that leaves little contrast, so the fit must also follow its detail. */
static void weigh_patches(inquiry *in)
{
    enum { MOSAIC = VS_CARD_MOSAIC_COLUMNS * VS_CARD_MOSAIC_ROWS };
    const vs_ranking *ranking = in->ranking;
    const size_t first = in->screen->layout ? VS_CARD_PATCHES - VS_CARD_STRIPES - MOSAIC : 0;
    double last[2][3] = {0}, changes = 1e-9, misses = 1e-9, grain = 0;
    in->key_count = in->screen->layout ? MOSAIC : ranking->patches.count;
    for (size_t i = first, kept = 0; i < first + in->key_count; i++) {
        const vs_swatch *swatch = &ranking->patches.swatches[i];
        if (swatch->weight[0] == 0 ||
            vs_camera_sets_aside(&ranking->camera, swatch, &ranking->shown[i])) {
            in->aside_count++;
            continue;
        }
        const vs_optics optics = vs_camera_at(&ranking->camera, swatch);
        double expected[3];
        vs_camera_predict(&ranking->camera, &optics, &ranking->shown[i], expected);
        for (int c = 0; c < 3; c++) {
            const double change = swatch->seen[c] - last[0][c];
            changes += kept ? fabs(change) : 0;
            misses += kept ? fabs(change - (expected[c] - last[1][c])) : 0;
            last[0][c] = swatch->seen[c];
            last[1][c] = expected[c];
        }
        kept++;
    }
    for (size_t i = 0; i < ranking->patches.count; i++)
        grain += ranking->shown[i].rms[VS_GREEN] - ranking->shown[i].mean[VS_GREEN];
    const bool is_grainy = grain > grain_least * (double)ranking->patches.count;
    in->detail_missed =
        misses / changes * (is_grainy ? detail_missed_most / detail_missed_in_grain : 1);
}

static double slack_of(const inquiry *in)
{
    const vs_ranking *r = in->ranking;
    const double slack =
        fmax(fmax(in->scatter / scatter_close, in->detail_missed / detail_missed_close), 1);
    if (!in->screen->layout || in->best->faults->kind != VS_FAULT_LATE)
        return slack;
    /* Moire can pass for a late input, but seldom for the same one in every patch. */
    const double misfit = vs_stripes_cost(&r->stripes, &r->showing, r->shown, &r->camera);
    return fmax(slack, misfit / STRIPES_MISFIT_CLOSE);
}

/* Among thousands of pairs some come near by chance, so a pair must fit more closely. */
static bool fits(const inquiry *in)
{
    const bool is_pair = in->best->fault_count > 1 && !vs_suspect_floats_high(in->best);
    const double most = is_pair               ? scatter_of_pair
                        : in->screen->pattern ? scatter_of_guess
                                              : scatter_most;
    return in->scatter <= most && in->detail_missed <= detail_missed_most &&
           in->ranking->camera.oddness <= ABSURD_CAMERA_COST &&
           vs_camera_cast(&in->ranking->camera) <= cast_absurd &&
           (double)in->aside_count <= aside_most * (double)in->key_count;
}

static void describe(const inquiry *in)
{
    const vs_screen *screen = in->screen;
    const vs_quad corners = vs_view_screen(&screen->view);
    vs_result *result = in->result;
    vs_value *data = vs_put(result->data, "screen", VS_ARRAY);
    const char *text = "";
    for (int i = 0; i < 8; i++) {
        const double place = round(i % 2 ? corners.corners[i / 2].y : corners.corners[i / 2].x) + 0;
        vs_put_number(data, NULL, place);
        text = vs_arena_printf(&result->arena, "%s%s%.0f", text, i ? "," : "", place);
    }
    vs_sheet_section(result, "The photo");
    vs_sheet_row(result, "Screen\t%s", text);
    if (screen->pattern) {
        vs_put_text(result->data, "pattern", "%s", screen->pattern);
        vs_answer_row(result, "Picture\t%s", screen->pattern);
        vs_sheet_row(result, "Picture\t%s", screen->pattern);
        vs_result_assume(result, "the picture that was sent is %s; --sent gives the real one",
                         screen->pattern);
    }
    vs_result_assume(result, "the camera is a smooth tone curve, a colour cast and smooth light; "
                             "this was tested on simulated photos only");
    if (!in->ranking)
        return;
    vs_put_number(result->data, "photo_scatter_steps", in->scatter);
    vs_sheet_row(result, "Patches\t%zu, typically %.1f of 255 steps from the fit",
                 in->ranking->patches.count, in->scatter);
    if (in->aside_count)
        vs_sheet_row(result, "Set aside\t%zu of the %zu that tell faults apart", in->aside_count,
                     in->key_count);
}

/* Says which faults no photo like this one could have shown. */
static void report_limits(const inquiry *in, bool is_sound)
{
    const vs_ranking *ranking = in->ranking;
    vs_result *result = in->result;
    vs_result_not_checked(result, "the lowest bits and sparkles: a photo does not show them");
    if (!in->screen->layout) {
        vs_result_not_checked(
            result,
            "a shift, crossed links and late inputs: only `vserdes card` shows them in a photo");
        return;
    }
    const double sharpness =
        vs_stripes_sharpness(&ranking->stripes, &ranking->showing, &ranking->camera);
    vs_sheet_row(result, "Stripes\t%.0f%% of their contrast is left", 100 * sharpness);
    if (sharpness < sharpness_least)
        vs_result_not_checked(result, "crossed links and late inputs: the photo is too blurred");
    else if (is_sound)
        vs_result_not_checked(result, "a late blue input: a JPEG may lose its faint lines (look "
                                      "for them in the LATE patches)");
}

/* Which colours each BIT patch lights, in percent of white: as near as a photo gets to a bit map.
 */
static void show_bit_patches(const vs_patches *patches, vs_result *result)
{
    static const char *const names[] = {"red", "green", "blue"};
    const double *white = patches->swatches[VS_CARD_WHITE].seen;
    const double *black = patches->swatches[VS_CARD_BLACK].seen;
    vs_sheet_section(result,
                     "What each sent bit lights, in percent of white (sound: 50, 25, 13, 6)");
    vs_sheet_header(result, "sent bit\t7\t6\t5\t4");
    for (int row = 0; row < 3; row++) {
        const char *cells = names[row];
        for (int column = 0; column < 4; column++) {
            const double *seen = patches->swatches[VS_CARD_BARS + 8 * row + column].seen;
            const char *lit = "";
            for (int c = VS_RED; c >= VS_BLUE; c--) {
                const double percent =
                    100 * (seen[c] - black[c]) / fmax(fabs(white[c] - black[c]), 0.05);
                if (fabs(percent) >= 3)
                    lit = vs_arena_printf(&result->arena, "%s%s%c%.0f", lit, *lit ? " " : "",
                                          "BGR"[c], percent);
            }
            cells = vs_arena_printf(&result->arena, "%s\t%s", cells, *lit ? lit : "-");
        }
        vs_sheet_row(result, "%s", cells);
    }
}

/* A rarer one is tied if it fits as well, since rarity is only our guess. */
static size_t take_ties(const inquiry *in, vs_suspect tied[TIES_MAX])
{
    size_t count = 0;
    VS_EACH_SUSPECT (one, in->suspects)
        if (count < TIES_MAX && !vs_suspect_is_harmless(one) &&
            vs_ranking_behind(in->ranking, one, false) <= TIE_COST * in->slack)
            tied[count++] = *one;
    return count;
}

/* With one link's pixels on the whole width, the other link is dead or the panel stretches them. */
static void add_missing_link(const inquiry *in, bool is_likeliest)
{
    const vs_view *view = &in->screen->view;
    const vs_quad corners = vs_view_screen(view);
    const bool is_narrow = vs_quad_aspect(&corners) < half_width_most * view->width / view->height;
    const vs_fault open = {.kind = VS_FAULT_OPEN, .lane = {true, in->ranking->only_link == 1, 0}};
    vs_cause dead = vs_cause_of_fault(&in->best->setup->plan, &open, &in->result->arena);
    vs_cause single = vs_cause_of_links(2);
    dead.advice = (vs_advice){
        vs_arena_printf(&in->result->arena, "the %s link is dead, so every other column is black",
                        open.lane.second ? "second" : "first"),
        "check that link's clock pair and connector, and that the transmitter is set to two links",
        "look closely: every other column is black", vs_links_headline(2)};
    single.advice.test = is_narrow
                             ? single.advice.test
                             : "look closely: no column is black, and the panel has one clock pair";
    if (is_likeliest)
        vs_causes_put(in->result, is_narrow ? single : dead, 1);
    else if (!is_narrow)
        vs_causes_put(in->result, single, vs_causes_explanations(in->result) + 1);
}

static void add_shift(const inquiry *in)
{
    const vs_view *view = &in->screen->view;
    if (view->shift.x != 0 || view->shift.y != 0)
        vs_causes_put(in->result,
                      vs_cause_of_shift((int)view->shift.x, (int)view->shift.y, view->wraps,
                                        &in->result->arena),
                      1);
}

static void add_causes(const inquiry *in)
{
    vs_suspect tied[TIES_MAX];
    const size_t ties = vs_suspect_is_harmless(in->best) ? 0 : take_ties(in, tied);
    if (ties)
        vs_ties_add_likeliest(in->result, tied, ties);
    if (in->ranking->only_link)
        add_missing_link(in, true);
    add_shift(in);
    if (ties)
        vs_ties_add_lookalikes(in->result, tied, ties);
    if (in->ranking->only_link)
        add_missing_link(in, false);
}

/* The common faults that this picture would not show. Returns true if a wrong mapping is one. */
static bool report_hidden(const inquiry *in)
{
    vs_result *result = in->result;
    vs_value *hidden = vs_put(result->data, "cannot_show", VS_ARRAY);
    const char *others = "", *mappings = "";
    VS_EACH_SUSPECT (one, in->suspects) {
        const vs_fault *fault = one->faults;
        const bool is_mapping = fault->kind == VS_FAULT_MAPPING;
        const vs_words spelling = vs_fault_spell(fault);
        const char **list = is_mapping ? &mappings : &others;
        if (one->fault_count != 1 || !vs_suspect_is_gross(one) || !one->probed.keeps_sync ||
            one->setup->depth != 8 || (is_mapping && fault->read->depth != 8) ||
            strstr(*list, spelling.text) || !vs_ranking_could_show(in->ranking, one) ||
            vs_ranking_behind(in->ranking, one, true) > HIDDEN_COST * in->slack)
            continue;
        vs_put_text(hidden, NULL, "%s", spelling.text);
        *list = vs_arena_printf(&result->arena, "%s%s%s", *list, **list ? ", " : "", spelling.text);
    }
    static const char fix[] = "show `vserdes card`, or a photograph or a grey ramp with --sent";
    if (*mappings) {
        vs_result_headline(result, "No fault shows, but this picture would hide a wrong mapping");
        vs_finding_fix(vs_unsure(result, VS_ID_PICTURE_HIDES,
                                 "this picture looks the same with VESA against JEIDA: %s%s%s",
                                 mappings, *others ? ". Nor can it show " : "", others),
                       fix);
    } else if (*others) {
        vs_finding_fix(
            vs_finding(result, VS_NOTE, VS_ID_PICTURE_HIDES, "this picture cannot show %s", others),
            "show `vserdes card`, which shows them all");
    }
    return *mappings;
}

/* The ways in which a faulty link gives a sound picture. */
static vs_outcome qualify_the_pass(const inquiry *in)
{
    static const char look_at_white[] = "look at the panel itself: if its white is dark grey, the "
                                        "cause is mapping=jeida-18,vesa-24";
    const vs_ranking *ranking = in->ranking;
    const vs_quad corners = vs_view_screen(&in->screen->view);
    vs_result *result = in->result;
    if (ranking->brightness.dimness > VS_PERHAPS_DIM) {
        vs_result_headline(result, "The colours are right, but the screen may be dim");
        vs_finding_fix(vs_unsure(result, VS_ID_PHOTO_WASHED_OUT,
                                 "the screen is dark for its surroundings: either it is dim, or "
                                 "the room is very bright"),
                       look_at_white);
        return VS_UNSETTLED;
    }
    if (ranking->brightness.black_share > black_most)
        vs_finding_fix(vs_finding(result, VS_WARNING, VS_ID_PHOTO_WASHED_OUT,
                                  "black is %.0f%% of white in the photo: either the panel has "
                                  "glare on it, or it is dim and the camera has brightened it",
                                  100 * ranking->brightness.black_share),
                       look_at_white);
    vs_result_not_checked(result, "a dim picture: a camera's exposure may hide it. If white looks "
                                  "dark grey, it is mapping=jeida-18,vesa-24");
    if (vs_quad_is_square_on(&corners, 1))
        vs_finding_fix(vs_finding(result, VS_NOTE, VS_ID_PHOTO_SCREENSHOT,
                                  "the picture is exactly square on, as in a scaled or compressed "
                                  "screenshot, which is taken before the link"),
                       "unless this was grabbed after the link, photograph the panel instead");
    return !in->screen->layout && report_hidden(in) ? VS_UNSETTLED : VS_SOUND;
}

static vs_outcome report_misfit(const inquiry *in)
{
    vs_result *result = in->result;
    add_shift(in);
    if (result->causes) {
        vs_result_not_checked(result, "the colours: too little of the card is left in its place");
        return VS_FAULTY;
    }
    vs_result_headline(result, "Neither a sound link nor a known fault gives this photo");
    vs_found *finding =
        in->aside_count > in->key_count / 4
            ? vs_unsure(result, VS_ID_CAUSE_UNKNOWN,
                        "%zu of the %zu patches that tell faults apart are under a reflection, "
                        "hidden, or of colours that no known fault gives",
                        in->aside_count, in->key_count)
            : vs_unsure(result, VS_ID_CAUSE_UNKNOWN,
                        "no known fault, and no two together, give these colours through a "
                        "plausible camera");
    vs_finding_fix(
        finding, "%s. %s", better_photo,
        in->screen->layout
            ? "If it stays so, hold the bits that -v shows against the wiring of the parallel bus"
            : "Check that --sent is the very picture, or show `vserdes card`");
    if (in->screen->layout)
        show_bit_patches(&in->ranking->patches, result);
    return VS_UNSETTLED;
}

static vs_outcome report(const inquiry *in)
{
    const vs_ranking *ranking = in->ranking;
    const vs_quad corners = vs_view_screen(&in->screen->view);
    vs_result *result = in->result;
    const bool is_faulty =
        ranking->lead > (in->screen->layout ? CLEAR_LEAD : CLEAR_LEAD_IN_PICTURE) * in->slack;
    describe(in);
    if (!fits(in))
        return report_misfit(in);
    report_limits(in, !is_faulty);
    if (vs_quad_area(&corners) < 0)
        vs_finding_fix(
            vs_finding(result, VS_NOTE, VS_ID_PHOTO_MIRRORED, "the card is mirrored in the photo"),
            "if it is on the panel too, change the panel's scan direction pins");
    (is_faulty ? add_causes : add_shift)(in);
    if (result->causes)
        return VS_FAULTY;
    /* Among hundreds of slight faults one may lead by chance. The gross ones are few. */
    if (ranking->lead <= (vs_suspect_is_gross(in->best) ? 0 : DOUBTFUL_LEAD) * in->slack)
        return qualify_the_pass(in);
    vs_result_headline(result, "This photo cannot tell a sound link from a faulty one");
    vs_finding_fix(vs_unsure(result, VS_ID_PHOTO_POOR,
                             "a fault fits a little better than a sound link does, but a "
                             "reflection or the phone's processing could do as much"),
                   "%s", better_photo);
    return VS_UNSETTLED;
}

/* The squared-up photo, beside what the best suspects would show. */
static bool show_on_page(const inquiry *in, const vs_photo *photo)
{
    enum { SUSPECTS_SHOWN = 3 };
    vs_error *err = in->suspects->trial.err;
    vs_gallery gallery;
    bool ok = vs_gallery_begin(&gallery, in->screen->sent, 2, 1 + SUSPECTS_SHOWN, err);
    if (ok) {
        vs_view_square_up(&in->screen->view, photo, &gallery.tile);
        vs_gallery_add_tile(&gallery, "The photo, squared up", "");
    }
    VS_EACH_SUSPECT (one, in->suspects)
        ok = ok && (gallery.count > SUSPECTS_SHOWN ||
                    vs_gallery_add_suspect(&gallery, one, &in->result->arena, err));
    if (ok)
        vs_result_figure(in->result,
                         &(vs_figure){.title = "The photo, and the best suspects in order",
                                      .pixels = gallery.sheet.pixels,
                                      .width = gallery.sheet.width,
                                      .height = gallery.sheet.height});
    vs_gallery_free(&gallery);
    return ok;
}

/* Without the bar code nothing is known to be in its place, but a shift shows all the same. */
static vs_outcome report_cut_card(const inquiry *in)
{
    add_shift(in);
    if (!in->result->causes)
        return VS_UNRELATED;
    describe(in);
    vs_finding_fix(
        vs_finding(in->result, VS_WARNING, VS_ID_PHOTO_POOR,
                   "the card's bar code is cut off, so the shift is as on a panel of %ux%u",
                   in->screen->view.width, in->screen->view.height),
        "give the panel's size with --mode");
    return VS_FAULTY;
}

bool vs_photo_diagnose(vs_suspects *suspects, const vs_photo *photo, const vs_screen *screen,
                       vs_result *result, vs_outcome *outcome)
{
    inquiry in = {.suspects = suspects, .screen = screen, .result = result};
    if (screen->size_is_guessed) {
        *outcome = report_cut_card(&in);
        return true;
    }
    if (!(in.ranking = vs_ranking_new(suspects, photo, screen)))
        return false;
    in.best = vs_suspects_first(suspects);
    in.scatter = 255 * in.ranking->camera.scatter;
    weigh_patches(&in);
    in.slack = slack_of(&in);
    *outcome = screen->pattern && !fits(&in) ? VS_UNRELATED : report(&in);
    const bool ok = *outcome == VS_UNRELATED || !result->wants_figures || show_on_page(&in, photo);
    vs_ranking_free(in.ranking);
    return ok;
}
