/* Suspects that differ only in bits that no camera sees share one look. Each look is first guessed
 * at under the best camera so far, and only the leaders get a camera fitted of their own. */
#include "why/photo/ranking.h"

#include "why/pairs.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    /* The card has patches made for the purpose, and so shows one bit more. */
    CARD_BITS = 0xF8F8F8,
    PICTURE_BITS = 0xF0F0F0,
    LOOKS_MAX = 1 << 13,
    ROUNDS_MAX = 4,
    FITS_PER_ROUND = 6,
    FITS_FROM_NOTHING = 4,
    RIVALS = 4,
    GUESSED_ALIKE = 2,
    /* Costs that were set so that no sound link in simulated photos was given a cause. */
    VARIANT_COST = 15,
    BROKEN_DE_COST = 15, /* such a fault seldom leaves a picture to photograph */
    SECOND_FAULT_COST = 50,
    FLOATING_COST = 25, /* a phone's white balance makes other faults of a lane look like it */
    HALF_FAULT_COST =
        50, /* of one in every other pixel, which blurs into the look of many others */
    HALF_INVERSION_COST = 400, /* more, as that blurs into just the look of an open lane */
    BRIGHTNESS_COST = 100, /* of a suspect that is dim where the screen is not, or the reverse */
    ODD_CAMERA_COST = 60,  /* past which a camera is a poor start for another fit */
    WORTH_FITTING = 60,    /* behind the best, beyond its own lead in the guesses */
};

/* In 8-bit steps. A closer fit leaves no room for a second fault, which must also cut the scatter
 * to this share. */
static const double scatter_close = 1.6, second_fault_share = 0.8;

/* A camera with a stronger cast is standing in for a colour that the link has lost.
 * A phone that balances to grey gives up to about 0.4. */
static const double cast_most = 0.6, cast_beyond_leeway = 0.05;

/* What a guess excuses: this share of the error that is common to a patch's colours, as uneven
 * light; a loss of contrast down to this; and a colour cast of about this, as a logarithm. */
static const double common_share = 0.9, gain_least = 0.2, cast_leeway = 0.08;

static const double usual_crosstalk = 0.06;

/* What changes the picture besides the suspect, and may come with any of them. */
typedef struct variant {
    vs_packing packing;
    unsigned only_link;
} variant;

typedef struct look {
    uint64_t key;
    vs_bit_map map;
    variant variant;
    bool is_sound, is_pair, is_dim, is_on_pin;
    double rarity; /* of its commonest suspect */
    double guess;
    bool is_tried;  /* in this pass */
    double cost;    /* infinite until it is fitted */
    double dimness; /* through its own camera, from then on */
} look;

typedef struct vs_looks {
    look items[LOOKS_MAX];
    size_t count;
    uint16_t index[2 * LOOKS_MAX]; /* by key: one more than its place */
    uint32_t visible;
    variant usual;
    look *best, *sound;
    vs_ranking *ranking;
} vs_looks;

static bool is_pair(const vs_suspect *suspect)
{
    return suspect->fault_count > 1 && !vs_suspect_floats_high(suspect);
}

static bool is_on_one_link(const vs_suspect *suspect)
{
    const vs_bit_map *map = &suspect->probed.map;
    return suspect->faults->kind != VS_FAULT_SWAP_LINKS &&
           memcmp(map->routes[0], map->routes[1], sizeof map->routes[0]) != 0;
}

static double rarity_of(const vs_suspect *suspect)
{
    return vs_suspect_is_harmless(suspect)
               ? 0
               : suspect->rarity + (is_pair(suspect) ? SECOND_FAULT_COST : 0) +
                     (vs_suspect_floats_high(suspect) ? FLOATING_COST : 0) +
                     (!is_on_one_link(suspect)                     ? 0
                      : suspect->faults[0].kind == VS_FAULT_INVERT ? HALF_INVERSION_COST
                                                                   : HALF_FAULT_COST) +
                     (suspect->probed.keeps_sync ? 0 : BROKEN_DE_COST);
}

/* The loss of the lowest two bits is no fault, but a good photo fits better with it. A sound link's
 * lowest bits all count: it must have the best fit that they can give it. */
static uint16_t *slot_of(vs_looks *looks, const vs_suspect *suspect, variant as, uint64_t *key)
{
    const uint32_t bits = vs_suspect_is_harmless(suspect) ? VS_RGB24 : looks->visible;
    const bool is_shallow = VS_MIN(suspect->setup->depth, vs_suspect_depth(suspect)) < 8;
    *key = vs_bit_map_hash(&suspect->probed.map, bits) + as.packing + 4 * as.only_link +
           16 * is_shallow;
    size_t at = *key % VS_COUNT(looks->index);
    while (looks->index[at] && looks->items[looks->index[at] - 1].key != *key)
        at = (at + 1) % VS_COUNT(looks->index);
    return &looks->index[at];
}

/* One link's pixels fill the picture's shape once the photo is stretched to it. */
static vs_bit_map with_only_link(vs_bit_map map, unsigned only_link)
{
    const int link = (int)only_link - 1;
    for (int bit = 0; link >= 0 && bit < VS_PIXEL_BITS; bit++) {
        vs_route route = map.routes[link][bit];
        route.offset = (int8_t)(route.offset + (link ? 1 : -1));
        map.routes[!link][bit] = route;
    }
    return map;
}

static void add_look(vs_looks *looks, const vs_suspect *suspect, variant as)
{
    uint64_t key;
    uint16_t *slot = slot_of(looks, suspect, as, &key);
    const bool is_usual = as.packing == looks->usual.packing && !as.only_link;
    const double rarity = rarity_of(suspect) + (is_usual ? 0 : VARIANT_COST);
    if (*slot ? looks->items[*slot - 1].rarity <= rarity : looks->count == LOOKS_MAX)
        return;
    *slot = *slot ? *slot : (uint16_t)++looks->count;
    looks->items[*slot - 1] =
        (look){.key = key,
               .map = with_only_link(suspect->probed.map, as.only_link),
               .variant = as,
               .is_sound = vs_suspect_is_harmless(suspect) && !as.only_link,
               .is_pair = is_pair(suspect),
               .is_on_pin = vs_fault_is_on_pin(suspect->faults),
               .is_dim = vs_showing_of(&suspect->probed.map, as.packing).gain > 1 / 128.0,
               .rarity = rarity,
               .cost = INFINITY};
}

/* A framebuffer of 16 bits may be widened in two ways, and may hold the 24-bit card too. Only the
 * card's stripes show a bit that comes from another pixel, or a missing link. */
static void add_looks(vs_looks *looks, const vs_suspects *suspects, bool only_pairs)
{
    const bool is_card = looks->ranking->stripes.layout != NULL;
    const uint64_t as_sound = vs_bit_map_hash(&suspects->setups->sound.map, looks->visible);
    const variant others[] = {{VS_PACKING_565_REPEATED, 0},
                              {VS_PACKING_565_ZEROS, 0},
                              {looks->usual.packing, 1},
                              {looks->usual.packing, 2}};
    VS_EACH_SUSPECT (one, suspects) {
        const vs_bit_map *map = &one->probed.map;
        const bool is_harmless = vs_suspect_is_harmless(one);
        const bool loses_link =
            one->faults->kind == VS_FAULT_OPEN && one->faults->lane.is_clock; /* a variant */
        if (is_pair(one) != only_pairs || loses_link || (!is_card && vs_bit_map_reaches(map)) ||
            (!is_harmless && vs_bit_map_hash(map, looks->visible) == as_sound))
            continue;
        add_look(looks, one, looks->usual);
        const bool is_common = is_harmless || (vs_suspect_is_gross(one) && one->probed.keeps_sync);
        for (size_t i = 0; is_common && i < VS_COUNT(others); i++)
            if (is_card || !others[i].only_link)
                add_look(looks, one, others[i]);
    }
}

static double prior_of(const vs_looks *looks, const look *one)
{
    const double dimness = isinf(one->cost) ? looks->ranking->brightness.dimness : one->dimness;
    const bool seems_dim = dimness > (one->is_sound ? VS_SURELY_DIM : VS_PERHAPS_DIM);
    return one->rarity + (one->is_dim != seems_dim ? BRIGHTNESS_COST : 0);
}

static double total_of(const vs_looks *looks, const look *one)
{
    return one ? one->cost + prior_of(looks, one) : INFINITY;
}

/* The variance that is left once each colour of `expected` has the gain and offset that suit it. */
static double variance_left(const vs_patches *patches, double (*expected)[3], const float *trusts)
{
    double gains[3], offsets[3], squares = 1e-6, weights = 1e-9;
    for (int c = 0; c < 3; c++) {
        double n = 1e-9, x = 0, y = 0, xx = 0, xy = 0;
        for (size_t i = 0; i < patches->count; i++) {
            const double weight = trusts[i] * patches->swatches[i].weight[c];
            n += weight;
            x += weight * expected[i][c];
            y += weight * patches->swatches[i].seen[c];
            xx += weight * expected[i][c] * expected[i][c];
            xy += weight * expected[i][c] * patches->swatches[i].seen[c];
        }
        gains[c] = VS_CLAMP((xy - x * y / n) / (xx - x * x / n + 1e-6), gain_least, 1 / gain_least);
        offsets[c] = (y - gains[c] * x) / n;
    }
    for (size_t i = 0; i < patches->count; i++) {
        const vs_swatch *swatch = &patches->swatches[i];
        double sum = 0, weight = 1e-9, square = 0;
        for (int c = 0; c < 3; c++) {
            const double error = swatch->seen[c] - gains[c] * expected[i][c] - offsets[c];
            sum += swatch->weight[c] * error;
            square += swatch->weight[c] * error * error;
            weight += swatch->weight[c];
        }
        squares += trusts[i] * (square - common_share * sum * sum / weight);
        weights += trusts[i];
    }
    return squares / weights;
}

static double cast_cost(const vs_patches *patches, double (*expected)[3])
{
    double casts[3], cost = 0;
    for (int c = 0; c < 3; c++) {
        double seen = 0, shown = 0;
        for (size_t i = 0; i < patches->count; i++) {
            seen += patches->swatches[i].seen[c] + 0.15; /* lifted, as a camera's black is */
            shown += expected[i][c] + 0.15;
        }
        casts[c] = log(seen / shown) / cast_leeway;
    }
    for (int c = 0; c < 3; c++)
        cost += (casts[c] - casts[(c + 1) % 3]) * (casts[c] - casts[(c + 1) % 3]) / 3;
    return cost;
}

/* Every camera takes some of each colour for the others, so a colour that the link has lost is
 * still faintly there in a photo. */
static void through_any_camera(const vs_shown *shown, double expected[3])
{
    const float *level = shown->rms;
    const double grey = (level[0] * level[0] + level[1] * level[1] + level[2] * level[2]) / 3;
    for (int c = 0; c < 3; c++)
        expected[c] = sqrt(level[c] * level[c] + usual_crosstalk * (grey - level[c] * level[c]));
}

/* An odd camera is making up for a wrong suspect, and would mislead about the others. */
static bool has_camera(const vs_looks *looks)
{
    const vs_camera *camera = &looks->ranking->camera;
    return looks->best && camera->oddness < ODD_CAMERA_COST && vs_camera_cast(camera) < cast_most;
}

static void guess_all(vs_looks *looks, size_t first)
{
    const bool by_camera = has_camera(looks);
    const vs_ranking *ranking = looks->ranking;
    const vs_patches *patches = &ranking->patches;
    vs_optics optics[VS_PATCHES_MAX];
    float trusts[VS_PATCHES_MAX];
    const double scale = vs_camera_cost_scale(patches->swatches, patches->count);
    for (size_t i = 0; i < patches->count; i++) {
        optics[i] = vs_camera_at(&ranking->camera, &patches->swatches[i]);
        const bool is_aside =
            by_camera &&
            vs_camera_sets_aside(&ranking->camera, &patches->swatches[i], &ranking->shown[i]);
        trusts[i] = is_aside ? 0.1F : 1;
    }
    for (look *one = looks->items + first; one < looks->items + looks->count; one++) {
        const vs_showing showing = vs_showing_of(&one->map, one->variant.packing);
        vs_shown shown[VS_PATCHES_MAX];
        double expected[VS_PATCHES_MAX][3];
        vs_patches_show(patches, &showing, shown);
        for (size_t i = 0; i < patches->count; i++) {
            if (by_camera)
                vs_camera_predict(&ranking->camera, &optics[i], &shown[i], expected[i]);
            else
                through_any_camera(&shown[i], expected[i]);
        }
        one->guess =
            scale * log(variance_left(patches, expected, trusts)) + cast_cost(patches, expected) +
            (by_camera ? vs_stripes_cost(&ranking->stripes, &showing, shown, &ranking->camera) : 0);
    }
}

static double cost_through(const vs_ranking *ranking, const vs_showing *showing,
                           const vs_shown *shown, const vs_camera *camera)
{
    const double beyond = fmax(vs_camera_cast(camera) - cast_most, 0) / cast_beyond_leeway;
    return camera->cost + beyond * beyond + vs_washed_out_cost(camera, showing) +
           vs_stripes_cost(&ranking->stripes, showing, shown, camera);
}

/* Keeps the better of two fits. */
static void fit(vs_looks *looks, look *one, const vs_camera *from, double margin)
{
    vs_ranking *ranking = looks->ranking;
    const vs_showing showing = vs_showing_of(&one->map, one->variant.packing);
    vs_shown shown[VS_PATCHES_MAX];
    vs_patches_show(&ranking->patches, &showing, shown);
    const vs_camera camera =
        vs_camera_fit(*from, ranking->patches.swatches, shown, ranking->patches.count,
                      looks->best ? looks->best->cost + margin : INFINITY);
    const double cost = cost_through(ranking, &showing, shown, &camera);
    if (cost >= one->cost)
        return;
    const vs_brightness brightness = vs_brightness_of(&ranking->patches, shown, &camera);
    one->cost = cost;
    one->dimness = brightness.dimness;
    if (one->is_sound && total_of(looks, one) < total_of(looks, looks->sound))
        looks->sound = one;
    const bool is_needless = one->is_pair && looks->best && !looks->best->is_pair &&
                             camera.scatter > second_fault_share * ranking->camera.scatter &&
                             vs_camera_cast(&ranking->camera) < cast_most;
    if (is_needless)
        one->cost = fmax(one->cost, looks->best->cost);
    if (one == looks->best || total_of(looks, one) < total_of(looks, looks->best)) {
        looks->best = one;
        ranking->camera = camera;
        ranking->brightness = brightness;
        ranking->showing = showing;
        vs_patches_show(&ranking->patches, &showing, ranking->shown);
    }
}

static look *next_to_fit(vs_looks *looks, bool only_sound)
{
    look *next = NULL;
    for (look *one = looks->items; one < looks->items + looks->count; one++)
        if ((only_sound ? one->is_sound : !one->is_tried) &&
            (!next || one->guess + prior_of(looks, one) < next->guess + prior_of(looks, next)))
            next = one;
    return next;
}

/* A fit from nothing is slow, so of looks that were guessed at alike only one gets it. */
static void fit_leaders(vs_looks *looks, int count, bool from_nothing)
{
    const vs_camera usual = vs_camera_usual();
    for (look *next; count-- > 0 && (next = next_to_fit(looks, false));) {
        next->is_tried = true;
        fit(looks, next, from_nothing ? &usual : &looks->ranking->camera, WORTH_FITTING);
        for (look *one = looks->items; from_nothing && one < looks->items + looks->count; one++)
            one->is_tried |= fabs(one->guess - next->guess) < GUESSED_ALIKE;
    }
}

static void forget_tries(vs_looks *looks, bool even_if_fitted)
{
    for (look *one = looks->items; one < looks->items + looks->count; one++)
        one->is_tried = one == looks->best || (!even_if_fitted && isfinite(one->cost));
}

/* Until a round brings no new leader, and the leader's camera is a plausible one. */
static void rank(vs_looks *looks, size_t first)
{
    const vs_camera usual = vs_camera_usual(), *camera = &looks->ranking->camera;
    for (int round = 0; round < ROUNDS_MAX; round++) {
        const look *leader = looks->best;
        const bool from_nothing = !has_camera(looks);
        guess_all(looks, round || from_nothing ? 0 : first);
        if (!from_nothing)
            forget_tries(looks, false);
        /* One pin would not have made every camera so far an odd one. */
        for (look *one = looks->items; one < looks->items + looks->count; one++)
            one->is_tried |= from_nothing && leader && one->is_on_pin;
        fit_leaders(looks, from_nothing ? FITS_FROM_NOTHING : FITS_PER_ROUND, from_nothing);
        if (!leader)
            fit(looks, next_to_fit(looks, true), &usual, WORTH_FITTING);
        if (looks->best == leader && has_camera(looks))
            break;
    }
    /* So that none has had a worse start than the leader, its rivals are fitted from its camera. */
    fit(looks, looks->best, camera, INFINITY);
    forget_tries(looks, true);
    fit_leaders(looks, RIVALS, false);
    fit(looks, next_to_fit(looks, true), camera, INFINITY);

    look *best = looks->best;
    for (look *one = looks->items; one < looks->items + looks->count; one++)
        best = total_of(looks, one) < total_of(looks, best) ? one : best;
    if (best != looks->best) {
        best->cost = INFINITY;
        fit(looks, looks->best = best, camera, INFINITY);
    }
}

static look *look_of(vs_looks *looks, const vs_suspect *suspect)
{
    uint64_t key;
    const uint16_t *slot = slot_of(looks, suspect, looks->best->variant, &key);
    return *slot ? &looks->items[*slot - 1] : NULL;
}

static double cost_of(void *user, const vs_suspect *suspect)
{
    vs_looks *looks = user;
    const look *one = look_of(looks, suspect);
    return one ? total_of(looks, one) - one->rarity + rarity_of(suspect) : INFINITY;
}

bool vs_ranking_could_show(vs_ranking *ranking, const vs_suspect *suspect)
{
    return look_of(ranking->looks, suspect) != NULL;
}

double vs_ranking_behind(vs_ranking *ranking, const vs_suspect *suspect, bool must_fit)
{
    vs_looks *looks = ranking->looks;
    look *one = look_of(looks, suspect);
    if (!one)
        return INFINITY;
    if (must_fit && isinf(one->cost)) {
        vs_shown shown[VS_PATCHES_MAX];
        const vs_showing showing = vs_showing_of(&one->map, one->variant.packing);
        vs_patches_show(&ranking->patches, &showing, shown);
        const vs_camera camera =
            vs_camera_fit(ranking->camera, ranking->patches.swatches, shown, ranking->patches.count,
                          looks->best->cost + WORTH_FITTING);
        one->cost = cost_through(ranking, &showing, shown, &camera);
        one->dimness = vs_brightness_of(&ranking->patches, shown, &camera).dimness;
    }
    return one->cost - looks->best->cost;
}

static bool rank_all(vs_looks *looks, vs_suspects *suspects)
{
    vs_ranking *ranking = looks->ranking;
    if (!vs_suspects_add_floating_lanes(suspects))
        return false;
    add_looks(looks, suspects, false);
    rank(looks, 0);
    vs_suspects_judge(suspects, cost_of, looks);
    if (255 * ranking->camera.scatter > scatter_close ||
        vs_camera_cast(&ranking->camera) >= cast_most) {
        const size_t singles = looks->count;
        if (!vs_suspects_add_pairs(suspects, VS_PAIRS_COMMON))
            return false;
        add_looks(looks, suspects, true);
        rank(looks, singles);
        vs_suspects_judge(suspects, cost_of, looks);
    }
    ranking->only_link = looks->best->variant.only_link;
    ranking->lead = total_of(looks, looks->sound) - total_of(looks, looks->best);
    return true;
}

vs_ranking *vs_ranking_new(vs_suspects *suspects, const vs_photo *photo, const vs_screen *screen)
{
    vs_ranking *ranking = calloc(1, sizeof *ranking);
    vs_looks *looks = ranking ? ranking->looks = calloc(1, sizeof *looks) : NULL;
    if (looks) {
        vs_patches_take(&ranking->patches, photo, screen);
        vs_stripes_take(&ranking->stripes, &ranking->patches, photo, screen);
        ranking->camera = vs_camera_usual();
        looks->ranking = ranking;
        looks->visible = screen->layout ? CARD_BITS : PICTURE_BITS;
        looks->usual.packing = screen->layout && screen->layout->card.is_rgb565
                                   ? VS_PACKING_565_REPEATED
                                   : VS_PACKING_NONE;
    }
    if (looks ? rank_all(looks, suspects) : vs_fail_memory(suspects->trial.err))
        return ranking;
    vs_ranking_free(ranking);
    return NULL;
}

void vs_ranking_free(vs_ranking *ranking)
{
    if (ranking)
        free(ranking->looks);
    free(ranking);
}
