#include "decode/seven/control.h"

#include "decode/seven/clocks.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    EDGES_MOST = 4096,
    NARROWEST_LINE = 2,     /* clocks */
    CLOCKS_COMPARED = 8192, /* spread over the stretch */
    CLOCKS_SCANNED = 1 << 16,
    QUIET_CLOCKS = 2,
    CLOCKS_FOR_AN_ERROR = 64, /* at worst, on a link that is still worth reading */
    TWIN_LINES = 8,           /* over which two control lanes are compared */
    TWIN_SLACK = 2,           /* clocks in which they may differ, as by a bit error */
};

/* Points for a line's name. They only choose among readings that a family has accepted. */
enum { GIVEN_AS_LANE_2 = 12, GIVEN_AS_LANE = 6, THIRD_OF_THE_PINS = 4 };

/* Upside down, 4:3 is 3:4. Only the data can show it of a clock whose duty is this near a half. */
static const double EVEN_DUTY = 0.035;

/* Shares of the blanking. A skewed lane spills into it. */
static const double NEARLY_ALWAYS = 0.9, MOSTLY = 0.7;

/* One of the seven bits of a line's words, as the clocks at which it changes. */
typedef struct vs_slot_edges {
    uint32_t edge[EDGES_MOST];
    size_t count;
    size_t end; /* the edges are all there up to this clock */
    bool starts_high;
} slot_edges;

static void find_edges(const vs_stretch *stretch, unsigned line, unsigned bit, slot_edges *s)
{
    const uint8_t *words = stretch->words[line];
    s->starts_high = words[0] >> bit & 1;
    s->count = 0;
    for (s->end = 1; s->end < stretch->clocks && s->count < EDGES_MOST; s->end++) {
        for (uint64_t now, before; s->end + 8 < stretch->clocks; s->end += 8) {
            memcpy(&now, words + s->end, sizeof now);
            memcpy(&before, words + s->end - 1, sizeof before);
            if ((now ^ before) >> bit & UINT64_C(0x0101010101010101))
                break;
        }
        if ((words[s->end] ^ words[s->end - 1]) >> bit & 1)
            s->edge[s->count++] = (uint32_t)s->end;
    }
}

/* Takes out pulses of one clock with quiet on both sides, which bit errors make. */
static void drop_glitches(slot_edges *s)
{
    size_t kept = 0;
    for (size_t i = 0; i < s->count; i++) {
        const bool is_glitch = i + 2 < s->count && s->edge[i + 1] == s->edge[i] + 1 &&
                               s->edge[i + 2] > s->edge[i] + QUIET_CLOCKS &&
                               (kept == 0 || s->edge[kept - 1] + QUIET_CLOCKS < s->edge[i]);
        if (is_glitch)
            i++;
        else
            s->edge[kept++] = s->edge[i];
    }
    s->count = kept;
}

/* The length that sorting would put at `rank`, found a bit at a time in a tenth as long. */
static uint32_t length_at(const uint32_t *lengths, size_t count, size_t rank)
{
    uint32_t all = 0, found = 0;
    for (size_t i = 0; i < count; i++)
        all |= lengths[i];
    for (uint32_t bit = all ? 1U << (31 - __builtin_clz(all)) : 0; bit; bit /= 2) {
        uint32_t shorter = 0;
        for (size_t i = 0; i < count; i++)
            shorter += lengths[i] < (found | bit);
        found |= shorter <= rank ? bit : 0;
    }
    return found;
}

/* The median distance from each rise to the edge that is `apart` after it. */
static size_t usual_length(const slot_edges *s, size_t first_rise, size_t apart)
{
    uint32_t lengths[EDGES_MOST / 2];
    size_t count = 0;
    for (size_t i = first_rise; i + apart < s->count; i += 2)
        lengths[count++] = s->edge[i + apart] - s->edge[i];
    return length_at(lengths, count, apart == 1 ? count / 2 : (count - 1) / 2);
}

/* True if three pulses in five have one width to within a sixteenth, as a picture's lines do. */
static bool find_pulses(vs_control_trial *trial, bool inverted)
{
    const slot_edges *s = &trial->slots[trial->bit];
    const size_t first_rise = s->starts_high != inverted;
    vs_line_pulses *found = &trial->control.lines;
    *found = (vs_line_pulses){.width = usual_length(s, first_rise, 1),
                              .period = usual_length(s, first_rise, 2)};
    size_t all = 0, last_fall = 0;
    for (size_t i = first_rise; i + 1 < s->count; i += 2, all++) {
        const size_t width = s->edge[i + 1] - s->edge[i];
        found->overlong += found->count > 0 && width > found->period;
        if (labs((long)width - (long)found->width) > (long)found->width / 16) {
            found->unusual++;
            continue;
        }
        if (found->count++ == 0)
            trial->first_edge = i;
        else if (2 * (size_t)(s->edge[i] - s->edge[i - 2]) > 3 * found->period)
            found->gaps++;
        else if (16 * (size_t)(s->edge[i] - s->edge[i - 2]) < 15 * found->period)
            found->early++;
        last_fall = s->edge[i + 1];
    }
    found->unusual += found->early;
    if (found->width < NARROWEST_LINE || 5 * found->count < 3 * all)
        return false;
    trial->control.first_active = s->edge[trial->first_edge];
    found->has_pause = found->gaps > 0 ||
                       VS_MAX(trial->control.first_active, s->end - last_fall) > 2 * found->period;
    return true;
}

vs_slot_changes vs_control_trial_changes(const vs_control_trial *trial, unsigned slot,
                                         bool skip_glitches)
{
    const vs_control *control = &trial->control;
    const int after = ((int)slot - (int)control->slot) * (control->is_mirrored ? -1 : 1);
    const int position = (int)trial->bit + after + VS_SLOTS;
    const long lag = position / VS_SLOTS - 1; /* in clocks, behind the marker */
    const slot_edges *marker = &trial->slots[trial->bit];
    const slot_edges *other = &trial->slots[position % VS_SLOTS];

    const long from = marker->edge[trial->first_edge];
    const long end = VS_MIN((long)marker->end, (long)other->end - lag);
    vs_slot_changes seen = {.periods = (double)(end - from) /
                                       (double)VS_MAX(control->lines.period, control->lines.width)};
    for (size_t i = trial->first_edge; i < marker->count && marker->edge[i] < end; i += 2)
        seen.pulses++;
    size_t next = trial->first_edge;
    for (size_t i = 0; i < other->count; i++) {
        const long at = (long)other->edge[i] - lag;
        if (skip_glitches && i + 1 < other->count && other->edge[i + 1] == other->edge[i] + 1 &&
            other->count < marker->count) {
            i++;
            continue;
        }
        if (at < from || at >= end)
            continue;
        while (next < marker->count && marker->edge[next] <= at)
            next++;
        const bool at_edge = marker->edge[next - 1] == at;
        seen.all++;
        seen.at_edges += at_edge;
        seen.inside += !at_edge && (next - trial->first_edge) % 2;
    }
    return seen;
}

/* Puts the word's start within half a clock of the standard's. */
static void place_word(const vs_stretch *stretch, vs_control *control)
{
    const double lean = stretch->survey->activity[stretch->clock].duty - 0.5;
    const double delay_ui = vs_stretch_delay_ui(stretch, control->input);
    const double late_ui[2] = {
        remainder(delay_ui - vs_stretch_standard_ui(stretch, false), VS_SLOTS),
        remainder(delay_ui - vs_stretch_standard_ui(stretch, true), VS_SLOTS),
    };
    const bool inverted =
        lean < -EVEN_DUTY ? fabs(late_ui[0]) > 0.5 : lean < EVEN_DUTY && fabs(late_ui[1]) < 0.4;
    control->clock_is_inverted = inverted;
    control->late_ui = late_ui[inverted];
    control->input.start +=
        (int)lround(vs_stretch_standard_ui(stretch, inverted) + control->late_ui - delay_ui);
}

bool vs_line_is_third(const vs_stretch *stretch, unsigned line)
{
    unsigned earlier = 0;
    VS_EACH_LINE (k, stretch->lines & (vs_only(line) - 1))
        earlier += k != stretch->clock && vs_lines_are_alike(stretch, line, k);
    return earlier == VS_CONTROL_LANE;
}

/* Among copies of a lane inside a design, the one beside the clock is the pin. */
static double score_name(const vs_stretch *stretch, unsigned line)
{
    const char *name = vs_stretch_name(stretch, line);
    const char *role = stretch->survey->activity[line].role;
    bool has_mate = false;
    for (unsigned k = 0; k < stretch->survey->count; k++)
        has_mate |= vs_names_are_mates(name, vs_stretch_name(stretch, k));
    const double as_third = stretch->decoding->is_strict ? THIRD_OF_THE_PINS : 0.5;
    return (!role            ? 0
            : role[1] == '2' ? GIVEN_AS_LANE_2
                             : GIVEN_AS_LANE) +
           has_mate + as_third * vs_line_is_third(stretch, line) +
           vs_names_affinity(vs_stretch_name(stretch, stretch->clock), name);
}

/* The shares of the blanking in which some bits of a word are all low, and all high. */
typedef struct rest {
    double low, high;
} rest;

static rest rest_of(const vs_stretch *stretch, const vs_control *control, vs_lane_input input,
                    unsigned bits)
{
    const size_t stride = vs_stretch_stride(stretch, CLOCKS_COMPARED);
    double blank = 0, low = 0, high = 0;
    for (size_t at = control->first_active; at < stretch->clocks; at += stride) {
        if (vs_control_is_active(stretch, control, at))
            continue;
        blank++;
        low += (vs_stretch_word(stretch, input, at) & bits) == 0;
        high += (vs_stretch_word(stretch, input, at) & bits) == bits;
    }
    return (rest){low / fmax(blank, 1), high / fmax(blank, 1)};
}

/* An inverted lane has all seven of its slots upside down, and a BLANK in DE's place only one. */
static void judge_blanking(const vs_stretch *stretch, vs_control *control)
{
    const unsigned flags = vs_slot_bits(0, VS_CONTROL_SLOTS, control->is_mirrored);
    const rest seen = rest_of(stretch, control, control->input, VS_WORD_MASK & ~flags);
    control->blanks_to_zero = seen.low >= NEARLY_ALWAYS;
    control->marks_blanking = control->input.is_inverted && !control->blanks_to_zero &&
                              (seen.high >= NEARLY_ALWAYS ||
                               (fabs(control->late_ui) > VS_IN_PLACE_UI && control->is_mirrored));
}

/* Tries the marker in each control slot of a word that runs either way. */
static void rate_readings(vs_control_trial *trial, vs_control_rater *rate, vs_control *best,
                          double *best_score)
{
    vs_control *control = &trial->control;
    for (unsigned i = 0; i < 2 * VS_CONTROL_SLOTS; i++) {
        control->slot = i / 2;
        control->is_mirrored = i % 2;
        control->input.start = (int)trial->bit - (int)(i % 2 ? VS_SLOTS - 1 - i / 2 : i / 2);
        place_word(trial->stretch, control);
        double score = rate(trial);
        if (score <= 0)
            continue;
        score += score_name(trial->stretch, (unsigned)control->input.line);
        if (score > *best_score) {
            *best_score = score;
            *best = *control;
        }
    }
}

bool vs_control_find(const vs_stretch *stretch, uint64_t lines, vs_control_rater *rate,
                     vs_control *control)
{
    slot_edges *slots = malloc(VS_SLOTS * sizeof *slots);
    stretch->decoding->job->arena->failed |= !slots;
    *control = (vs_control){0};
    double best_score = 0;
    const int tries = vs_has_lane_duty(&stretch->survey->activity[stretch->clock]) ? 2 : 1;
    for (int try = 0; slots && stretch->clocks > 0 && try < tries && best_score == 0; try++) {
        VS_EACH_LINE (line, lines) {
            for (unsigned bit = 0; bit < VS_SLOTS; bit++) {
                find_edges(stretch, line, bit, &slots[bit]);
                if (try > 0)
                    drop_glitches(&slots[bit]);
            }
            for (unsigned i = 0; i < 2 * VS_SLOTS; i++) {
                vs_control_trial trial = {
                    stretch, {.input = {(int)line, 0, i % 2}}, slots, i / 2, 0};
                if (find_pulses(&trial, i % 2))
                    rate_readings(&trial, rate, control, &best_score);
            }
        }
    }
    free(slots);
    if (best_score == 0)
        return false;
    size_t *first = &control->first_active; /* the slot's clock may be one off the word's */
    *first -= *first > 0;
    while (*first + 1 < stretch->clocks && !vs_control_is_active(stretch, control, *first))
        ++*first;
    judge_blanking(stretch, control);
    return true;
}

/* The other two control slots may be left constant. */
static bool is_twin(const vs_stretch *stretch, const vs_control *control, vs_lane_input input)
{
    const size_t end = control->first_active + TWIN_LINES * (control->lines.period + 8);
    const unsigned marker = vs_slot_bits(control->slot, 1, control->is_mirrored);
    const unsigned others = vs_slot_bits(0, VS_CONTROL_SLOTS, control->is_mirrored) & ~marker;
    const unsigned resting = vs_stretch_word(stretch, input, control->first_active);
    const size_t slack = TWIN_SLACK + (end - control->first_active) / CLOCKS_FOR_AN_ERROR;
    size_t marker_differs = 0, others_differ = 0, others_move = 0;
    for (size_t at = control->first_active; at < VS_MIN(end, stretch->clocks); at++) {
        const unsigned word = vs_stretch_word(stretch, input, at);
        const unsigned difference = word ^ vs_stretch_word(stretch, control->input, at);
        marker_differs += (difference & marker) != 0;
        others_differ += (difference & others) != 0;
        others_move += ((word ^ resting) & others) != 0;
        if (marker_differs > slack)
            return false;
    }
    return others_differ <= slack || others_move == 0;
}

bool vs_control_twin(const vs_stretch *stretch, const vs_control *control, unsigned line,
                     vs_lane_input *input)
{
    static const int shifts[] = {0, 1, -1, 2, -2, 3, -3};
    const int start = vs_control_beside(stretch, control, line).start;
    for (size_t i = 0; i < 2 * VS_COUNT(shifts); i++) {
        *input = (vs_lane_input){(int)line, start + shifts[i / 2], i % 2};
        if (input->start >= VS_DELAY_LEAST_UI && input->start <= VS_DELAY_MOST_UI &&
            is_twin(stretch, control, *input))
            return true;
    }
    return false;
}

/* True if the words just before and after nearly every line are 0. */
static bool stays_in_lines(const vs_stretch *stretch, const vs_control *control,
                           vs_lane_input input)
{
    const size_t end = VS_MIN(stretch->clocks, control->first_active + CLOCKS_SCANNED);
    size_t ends = 0, strays = 0;
    bool was_active = true;
    for (size_t at = control->first_active + 1; at < end; at++) {
        const bool is_active = vs_control_is_active(stretch, control, at);
        ends += is_active != was_active;
        strays += is_active != was_active && vs_stretch_word(stretch, input, at - is_active) != 0;
        was_active = is_active;
    }
    return strays <= ends / 100;
}

/* If blanking is black, a lane that rests all high is upside down. */
vs_lane_habits vs_lane_habits_find(const vs_stretch *stretch, const vs_control *control,
                                   unsigned line)
{
    vs_lane_habits habits = {.control_input = control->input};
    habits.carries_control = (int)line == control->input.line ||
                             vs_control_twin(stretch, control, line, &habits.control_input);
    vs_lane_input input = vs_control_beside(stretch, control, line);
    const rest seen = rest_of(stretch, control, input, VS_WORD_MASK);
    habits.polarity_is_known = !(stretch->live >> line & 1) ||
                               (control->blanks_to_zero && fmax(seen.low, seen.high) > MOSTLY);
    habits.rests_high = input.is_inverted = habits.polarity_is_known && seen.high > seen.low;
    const double late_ui = vs_stretch_delay_ui(stretch, input) -
                           vs_stretch_standard_ui(stretch, control->clock_is_inverted);
    habits.is_aligned =
        habits.polarity_is_known && fabs(late_ui) < 0.5 && stays_in_lines(stretch, control, input);
    return habits;
}
