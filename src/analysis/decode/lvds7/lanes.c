#include "analysis/decode/lvds7/lanes.h"

#include "analysis/decode/names.h"

#include <math.h>
#include <string.h>

enum { LEAST_LANES = 3, CLOCKS_COMPARED = 1 << 16 };

#define EACH_LINE(line, lines)                                                                     \
    for (unsigned(line) = 0; (line) < VS_CAPTURE_CHOSEN; (line)++)                                 \
        if ((lines) >> (line)&1)

static uint64_t only(unsigned line)
{
    return UINT64_C(1) << line;
}

static unsigned count_of(uint64_t lines)
{
    return (unsigned)__builtin_popcountll(lines);
}

static const char *name_of(const vs_stretch *stretch, unsigned line)
{
    return stretch->survey->lines[line].name;
}

/* True if the two lines are equal, or with `flip` opposite, nearly everywhere that either moves. */
static bool move_together(const vs_stretch *stretch, unsigned a, unsigned b, unsigned flip)
{
    const uint8_t *a_words = stretch->words[a];
    const uint8_t *b_words = stretch->words[b];
    size_t moves = 0;
    size_t differences = 0;
    for (size_t at = 1; at < stretch->clocks && moves < CLOCKS_COMPARED; at++) {
        if (a_words[at] == a_words[at - 1] && b_words[at] == b_words[at - 1])
            continue;
        moves++;
        differences += (a_words[at] ^ b_words[at]) != flip;
        if (differences > 16 + moves / 8)
            return false;
    }
    return moves > 0 && differences <= moves / 16;
}

static void join(vs_pairs *pairs, unsigned p, unsigned n)
{
    pairs->complement[p] = (int)n;
    pairs->lines &= ~only(n);
}

/* A lone inverted lane may mirror another in a plain picture, so most lines must take part. */
static void pair_by_behaviour(const vs_stretch *stretch, vs_pairs *pairs)
{
    uint64_t single = 0;
    EACH_LINE(k, pairs->lines)
    if (pairs->complement[k] < 0 && !stretch->survey->lines[k].is_pair &&
        vs_stretch_is_on_grid(stretch, k) && !vs_stretch_is_clock(stretch, k))
        single |= only(k);
    const unsigned candidates = count_of(single);
    vs_pairs joined = *pairs;
    EACH_LINE(p, single)
    {
        single &= ~only(p);
        EACH_LINE(n, single)
        {
            if (joined.complement[p] >= 0 || !move_together(stretch, p, n, VS_WORD_MASK))
                continue;
            single &= ~only(n);
            const bool n_is_given = stretch->survey->activity[n].role;
            join(&joined, n_is_given ? n : p, n_is_given ? p : n);
            joined.unnamed |= n_is_given || stretch->survey->activity[p].role ? 0 : only(p);
        }
    }
    const unsigned found = count_of(pairs->lines) - count_of(joined.lines);
    if (found >= LEAST_LANES || 2 * found == candidates)
        *pairs = joined;
}

vs_pairs vs_pairs_find(const vs_stretch *stretch)
{
    const vs_survey *survey = stretch->survey;
    vs_pairs pairs = {.lines = UINT64_MAX >> (VS_CAPTURE_CHOSEN - survey->count)};
    memset(pairs.complement, -1, sizeof pairs.complement);
    EACH_LINE(p, pairs.lines)
    {
        EACH_LINE(n, pairs.lines)
        {
            if (pairs.complement[p] >= 0 || pairs.complement[n] >= 0 ||
                survey->lines[p].is_analog || survey->lines[n].is_analog ||
                !vs_names_are_mates(name_of(stretch, p), name_of(stretch, n)) ||
                (survey->activity[p].role && survey->activity[n].role))
                continue;
            const bool only_n_lives = !stretch->decoding->is_strict &&
                                      vs_stretch_is_live(stretch, n) &&
                                      !vs_stretch_is_live(stretch, p);
            const bool use_n = survey->activity[n].role || n == stretch->clock || only_n_lives;
            join(&pairs, use_n ? n : p, use_n ? p : n);
        }
    }
    pair_by_behaviour(stretch, &pairs);
    EACH_LINE(k, pairs.lines)
    {
        const vs_line *line = &survey->lines[k];
        if (line->is_pair && !survey->activity[k].role &&
            !vs_names_are_mates(
                line->name, vs_capture_channel_name(stretch->decoding->capture, line->complement)))
            pairs.unnamed |= only(k);
    }
    return pairs;
}

uint64_t vs_serial_lines(const vs_stretch *stretch, const vs_pairs *pairs)
{
    uint64_t lines = 0;
    EACH_LINE(k, pairs->lines)
    if (vs_stretch_is_on_grid(stretch, k) && vs_stretch_slots_used(stretch, k) > 1 &&
        !vs_stretch_is_clock(stretch, k))
        lines |= only(k);
    return lines;
}

/* The lines whose names are like this one's. Among numbered pins or probes the name says little, so
 * there a line must also behave. */
static uint64_t family_of(const vs_stretch *stretch, const vs_pairs *pairs, unsigned member,
                          bool is_bundle)
{
    uint64_t family = 0;
    EACH_LINE(k, pairs->lines & ~only(stretch->clock))
    {
        if (!vs_names_are_alike(name_of(stretch, member), name_of(stretch, k)))
            continue;
        const bool is_pin =
            vs_names_share_vector(name_of(stretch, stretch->clock), name_of(stretch, k));
        const bool behaves =
            vs_stretch_is_live(stretch, k) ? vs_stretch_is_on_grid(stretch, k) : is_pin;
        if (!is_bundle || (behaves && !vs_stretch_is_clock(stretch, k)))
            family |= only(k);
    }
    return family;
}

/* A lane is quiet in blanking if the control lane is, and changes with the lines in any case. */
static bool follows_lines(const vs_stretch *stretch, const vs_control *control, unsigned line)
{
    const vs_tap tap = vs_control_tap_beside(stretch, control, line);
    size_t moves[2] = {0, 0};
    size_t clocks[2] = {0, 0};
    const size_t stride = stretch->clocks / CLOCKS_COMPARED * 2 + 1;
    for (size_t at = control->first_active + 1; at + 1 < stretch->clocks; at += stride) {
        const bool active = vs_control_is_active(stretch, control, at - 1) ||
                            vs_control_is_active(stretch, control, at) ||
                            vs_control_is_active(stretch, control, at + 1);
        clocks[active]++;
        moves[active] += vs_tap_word(stretch, tap, at) != vs_tap_word(stretch, tap, at - 1);
    }
    vs_tap twin;
    if (vs_control_twin(stretch, control, line, &twin))
        return true;
    return moves[1] > 0 &&
           (!control->blanks_to_zero || 4 * moves[0] * clocks[1] <= moves[1] * clocks[0]);
}

/* In a picture of black and white, a lane changes only where words do. */
static bool changes_with_words(const vs_stretch *stretch, const vs_control *control, unsigned line)
{
    const vs_edge_phases *phases = &stretch->sampler.phases[line];
    const int start = vs_control_tap_beside(stretch, control, line).start;
    return vs_stretch_is_on_grid(stretch, line) &&
           2 * phases->in_slot[(start + VS_SLOTS) % VS_SLOTS] > phases->edges;
}

static bool has_twin(const vs_stretch *stretch, const vs_control *control, uint64_t lines)
{
    vs_tap twin;
    EACH_LINE(k, lines & ~only((unsigned)control->tap.line))
    if (vs_control_twin(stretch, control, k, &twin))
        return true;
    return false;
}

static uint64_t without_copies(const vs_stretch *stretch, uint64_t lines, unsigned keep)
{
    EACH_LINE(a, lines)
    EACH_LINE(b, lines & ~only(a) & ~only(keep))
    if ((lines & only(a)) && move_together(stretch, a, b, 0))
        lines &= ~only(b);
    return lines;
}

/* The lanes by their behaviour, from the control lane's scope if that has enough. */
static uint64_t behaving_lanes(const vs_stretch *stretch, const vs_pairs *pairs,
                               const vs_control *control)
{
    const unsigned de_line = (unsigned)control->tap.line;
    uint64_t lines = only(de_line);
    uint64_t nearby = lines;
    EACH_LINE(k, vs_serial_lines(stretch, pairs))
    {
        if (!follows_lines(stretch, control, k))
            continue;
        lines |= only(k);
        nearby |=
            vs_names_share_scope(name_of(stretch, de_line), name_of(stretch, k)) ? only(k) : 0;
    }
    lines = count_of(nearby) >= LEAST_LANES ? nearby : lines;
    const uint64_t distinct = without_copies(stretch, lines, de_line);
    if (count_of(distinct) >= LEAST_LANES && 2 * count_of(distinct) <= count_of(lines) + 1)
        lines = distinct;
    EACH_LINE(k, pairs->lines & ~lines)
    if (count_of(lines) < LEAST_LANES && changes_with_words(stretch, control, k) &&
        follows_lines(stretch, control, k))
        lines |= only(k);

    const bool is_dual = count_of(lines) >= 2 * LEAST_LANES && has_twin(stretch, control, lines);
    while (count_of(lines) > (is_dual ? 2U : 1U) * VS_MAPPING_LANES)
        lines &= ~only(63 - (unsigned)__builtin_clzll(lines & ~only(de_line)));
    return lines;
}

/* True if the family is a whole link or two, with nothing else among it. */
static bool is_bus(const vs_stretch *stretch, const vs_control *control, uint64_t family,
                   bool is_bundle)
{
    const unsigned count = count_of(family);
    if (count < LEAST_LANES || count > 2 * VS_MAPPING_LANES ||
        (count > VS_MAPPING_LANES && count % 2))
        return false;
    if (!control)
        return true;
    EACH_LINE(k, is_bundle ? family : 0)
    if (vs_stretch_is_live(stretch, k) &&
        (!follows_lines(stretch, control, k) ||
         (vs_stretch_slots_used(stretch, k) < 2 && !changes_with_words(stretch, control, k))))
        return false;
    return !is_bundle || count <= VS_MAPPING_LANES || has_twin(stretch, control, family);
}

/* True where sorting puts the second link first: d0_b_p before d0_p, and rxe0 before rxo0. */
static bool is_even_then_odd(const char *first, const char *second)
{
    if (vs_name_marks_second_link(first) != vs_name_marks_second_link(second))
        return vs_name_marks_second_link(first);
    const size_t at = vs_names_shared(first, second);
    return (first[at] | 0x20) == 'e' && (second[at] | 0x20) == 'o';
}

/* Sorted names list two links one after the other, or lane by lane as d0, d0_b, d1, d1_b do. */
static void arrange(const vs_stretch *stretch, uint64_t lines, vs_lane_set *set)
{
    unsigned sorted[VS_CAPTURE_CHOSEN] = {0};
    unsigned count = 0;
    EACH_LINE(k, lines)
    sorted[count++] = k;
    count = VS_MIN(count, 2 * VS_MAPPING_LANES);
    set->links = count > VS_MAPPING_LANES ? 2 : 1;
    set->lanes = (count + set->links - 1) / set->links;
    const bool by_lane =
        set->links == 2 &&
        vs_names_shared(name_of(stretch, sorted[0]), name_of(stretch, sorted[1])) >
            vs_names_shared(name_of(stretch, sorted[1]), name_of(stretch, sorted[2]));
    const bool even_first =
        set->links == 2 && is_even_then_odd(name_of(stretch, sorted[0]),
                                            name_of(stretch, sorted[by_lane ? 1 : set->lanes]));
    for (unsigned i = 0; i < count; i++) {
        const unsigned link = by_lane ? i % 2 : i / set->lanes;
        set->line[link ^ even_first][by_lane ? i / 2 : i % set->lanes] = (int)sorted[i];
    }
}

static bool is_lane_role(const char *role)
{
    return role && role[0] == 'd';
}

uint64_t vs_lanes_allowed(const vs_survey *survey)
{
    uint64_t given = 0;
    for (unsigned k = 0; k < survey->count; k++)
        given |= is_lane_role(survey->activity[k].role) ? only(k) : 0;
    return count_of(given) >= LEAST_LANES ? given : UINT64_MAX;
}

/* Puts each lane of --signal in its place, and what was there in the place that it leaves. */
static void place_given(const vs_survey *survey, vs_lane_set *set)
{
    for (size_t k = 0; k < survey->count; k++) {
        const char *role = survey->activity[k].role;
        if (!is_lane_role(role))
            continue;
        const unsigned link = role[2] != '\0';
        const unsigned lane = (unsigned)(role[1] - '0');
        for (unsigned i = 0; i < 2 * VS_MAPPING_LANES; i++)
            if (set->line[i % 2][i / 2] == (int)k)
                set->line[i % 2][i / 2] = set->line[link][lane];
        set->line[link][lane] = (int)k;
        set->links = VS_MAX(set->links, link + 1);
        set->lanes = VS_MAX(set->lanes, lane + 1);
    }
}

static int find_second_clock(const vs_stretch *stretch, const vs_pairs *pairs, bool is_bundle)
{
    const vs_survey *survey = stretch->survey;
    if (vs_survey_role(survey, "clk_b") >= 0)
        return vs_survey_role(survey, "clk_b");
    const char *first = name_of(stretch, stretch->clock);
    EACH_LINE(k, pairs->lines & ~only(stretch->clock))
    {
        const bool behaves =
            vs_stretch_is_clock(stretch, k) &&
            fabs(survey->activity[k].duty - survey->activity[stretch->clock].duty) < 0.03;
        if (vs_names_are_alike(first, name_of(stretch, k)) && (behaves || !is_bundle))
            return (int)k;
    }
    return -1;
}

static unsigned busiest(const vs_stretch *stretch, uint64_t lines)
{
    unsigned best = (unsigned)__builtin_ctzll(lines);
    EACH_LINE(k, lines)
    if (stretch->sampler.phases[k].edges > stretch->sampler.phases[best].edges)
        best = k;
    return best;
}

vs_lane_set vs_lanes_choose(const vs_stretch *stretch, const vs_pairs *pairs,
                            const vs_control *control)
{
    const vs_survey *survey = stretch->survey;
    vs_lane_set set = {.links = 1, .second_clock = -1};
    memset(set.line, -1, sizeof set.line);
    set.is_given = set.is_named = vs_lanes_allowed(survey) != UINT64_MAX;

    const uint64_t serial = vs_serial_lines(stretch, pairs);
    if (!set.is_given && (control || serial)) {
        const unsigned member = control ? (unsigned)control->tap.line : busiest(stretch, serial);
        set.is_bundle =
            vs_names_are_alike(name_of(stretch, member), name_of(stretch, stretch->clock));
        const uint64_t family = family_of(stretch, pairs, member, set.is_bundle) | only(member);
        set.is_named = is_bus(stretch, control, family, set.is_bundle);
        arrange(stretch,
                set.is_named ? family
                : control    ? behaving_lanes(stretch, pairs, control)
                             : serial,
                &set);
    }
    place_given(survey, &set);
    if (set.links == 2)
        set.second_clock = find_second_clock(stretch, pairs, set.is_bundle);
    return set;
}
