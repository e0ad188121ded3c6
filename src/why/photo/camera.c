/* seen = saturate(tone(gain(x, y) * sqrt(mix(shown ^ gamma) + flare + glare(x, y)))) + black.
 *
 * The fit is Gauss-Newton with a prior on each term, so that a camera may excuse a colour cast but
 * not a missing colour. Errors follow Student's t, so that a finger spoils only its own patches.
 * The priors are our judgement of phones and panels, widened until sound links fitted in three
 * simulators: see docs/validation.md. */
#include "why/photo/camera.h"

#include "base/macros.h"
#include "why/photo/solve.h"

#include <math.h>

enum { SHADE_COLUMNS = 6, SHADE_ROWS = 4, GLARE_COLUMNS = 9, GLARE_ROWS = 6 };

/* In the order in which they act. Gains, gammas, flare and the shoulder are logarithms. Those that
 * have three are a colour's difference from the rest. */
enum {
    MIXING, /* fine patterns: 0 blurs their values, 1 their light */
    GAMMA,
    COLOUR_GAMMA,
    SLANT = COLOUR_GAMMA + 3, /* of gamma across the screen and down it, as on a TN panel */
    CROSSTALK = SLANT + 2,    /* light of one colour that the camera takes for the others */
    HUE,                      /* the same, for each colour and each other */
    FLARE = HUE + 6,          /* light that is added to every patch */
    EXPOSURE,
    BALANCE,
    LIGHT = BALANCE + 3,  /* in x, y, xx, xy and yy */
    SURROUND = LIGHT + 5, /* a phone's local tone mapping, which lifts dark areas */
    SHOULDER,             /* how soon highlights begin to be pressed together */
    CONTRAST,             /* an S in the curve */
    FADING,               /* towards grey, so negative where a phone saturates */
    BLACK,
    TINT,
    LAMP = TINT + 3, /* the colour of what is reflected */
    /* Two grids over the picture: of gain, and of reflected light. That is in the photo's own
     * units, or a darker suspect would have the same reflection for less. */
    SHADE = LAMP + 3,
    GLARE = SHADE + SHADE_COLUMNS * SHADE_ROWS,
    TERMS = GLARE + GLARE_COLUMNS * GLARE_ROWS,
    GLOBALS = SHADE,
    NODES = 8, /* four of each grid reach a patch */
};
_Static_assert((int)TERMS == (int)VS_CAMERA_TERMS, "the header has room for every term");

enum { STEPS_MAX = 24, DEGREES_OF_FREEDOM = 4 };

static const double usual[GLOBALS] = {[MIXING] = 0.7,     [FLARE] = -6,    [EXPOSURE] = -0.1,
                                      [SURROUND] = -0.05, [SHOULDER] = -2, [FADING] = -0.05};
static const double leeway[GLOBALS] = {
    0.25,                                     /* mixing */
    0.25, 0.05, 0.05, 0.05, 0.04, 0.08,       /* gamma */
    0.06, 0.02, 0.02, 0.02, 0.02, 0.02, 0.02, /* crosstalk and hue */
    1.5,  0.6,  0.15, 0.15, 0.15,             /* flare, exposure and balance */
    0.15, 0.15, 0.12, 0.1,  0.12, 0.1,        /* light and surround */
    1.5,  0.3,  0.2,                          /* shoulder, contrast, fading */
    0.05, 0.02, 0.02, 0.02,                   /* black */
    0.15, 0.15, 0.15,                         /* lamp */
};
static const double shade_leeway = 0.04;

/* Glare is mostly absent, cannot be negative, and may be strong: so its prior has a long tail. */
static const double glare_leeway = 0.02, glare_leeway_below = 0.003;

/* Even a perfect photo is rounded to 8 bits and compressed. */
static const double scatter_least = 0.8 / 255, scatter_first = 0.04;

/* The patches' errors come less from noise than from what the model lacks, which they share. So
 * each counts as only this much of a measurement. */
static const double independence = 0.7;

/* A patch's three colours also err together: by PWM bands, in scatters for each unit of level, and
 * by a share of its glare, which the grid follows only roughly. */
static const double banding = 5, glare_error = 0.2;

/* A patch is set aside past this squared error, in scatters, or if glare leaves less than this
 * share of the panel's contrast. */
static const double misfit_most = 40, contrast_least = 0.35;

/* Below this light the response is straight, as sRGB's is. */
static const double toe = 0.001;

static const double luma[3] = {0.114, 0.587, 0.299};

vs_camera vs_camera_usual(void)
{
    vs_camera camera = {.scatter = scatter_first, .cost = INFINITY};
    for (int i = 0; i < GLOBALS; i++)
        camera.terms[i] = usual[i];
    return camera;
}

double vs_camera_cast(const vs_camera *camera)
{
    const double *gains = camera->terms + BALANCE;
    return fmax(fmax(gains[0], gains[1]), gains[2]) - fmin(fmin(gains[0], gains[1]), gains[2]);
}

/* Black patches are many and all fit, so they would make the scatter seem small if they counted in
 * full. */
static double share_of(const vs_swatch *swatch)
{
    return independence * sqrt((swatch->weight[0] + swatch->weight[1] + swatch->weight[2]) / 3);
}

double vs_camera_cost_scale(const vs_swatch *swatches, size_t count)
{
    double scale = 0;
    for (size_t i = 0; i < count; i++)
        scale += 3 * share_of(&swatches[i]);
    return scale;
}

typedef struct nodes {
    int term[NODES];
    double share[NODES];
} nodes;

static nodes nodes_of(const vs_swatch *swatch)
{
    static const int grids[2][3] = {{SHADE, SHADE_COLUMNS, SHADE_ROWS},
                                    {GLARE, GLARE_COLUMNS, GLARE_ROWS}};
    nodes near;
    for (int i = 0; i < NODES; i++) {
        const int *grid = grids[i / 4], right = i & 1, below = i >> 1 & 1;
        const double x = (swatch->x + 1) / 2 * (grid[1] - 1),
                     y = (swatch->y + 1) / 2 * (grid[2] - 1);
        const int column = VS_MIN((int)x, grid[1] - 2) + right,
                  row = VS_MIN((int)y, grid[2] - 2) + below;
        near.term[i] = grid[0] + row * grid[1] + column;
        near.share[i] = (1 - fabs(x - column)) * (1 - fabs(y - row));
    }
    return near;
}

static double light_shape(const vs_swatch *swatch, int term)
{
    const double x = swatch->x, y = swatch->y;
    return (double[]){x, y, x * x, x * y, y * y, swatch->surround}[term - LIGHT];
}

vs_optics vs_camera_at(const vs_camera *camera, const vs_swatch *swatch)
{
    const double *terms = camera->terms;
    const nodes near = nodes_of(swatch);
    vs_optics optics = {.flare = exp(terms[FLARE]),
                        .glare_unit = exp(-2 * terms[EXPOSURE]),
                        .shoulder = exp(terms[SHOULDER])};
    double exposure = terms[EXPOSURE];
    for (int i = LIGHT; i <= SURROUND; i++)
        exposure += terms[i] * light_shape(swatch, i);
    for (int i = 0; i < 4; i++) {
        exposure += terms[near.term[i]] * near.share[i];
        optics.glare += terms[near.term[4 + i]] * near.share[4 + i] * optics.glare_unit;
    }
    for (int c = 0; c < 3; c++) {
        optics.gamma[c] = 2 * exp(terms[GAMMA] + terms[COLOUR_GAMMA + c] +
                                  terms[SLANT] * swatch->x + terms[SLANT + 1] * swatch->y);
        optics.gain[c] = exp(exposure + terms[BALANCE + c]);
    }
    return optics;
}

/* Each stage's result for a swatch, which its slopes are made from. */
typedef struct response {
    double value[3], logarithm[3], light[3]; /* on the panel */
    double exposed[3], root_rate[3]; /* the level before the tone curve, and its slope in light */
    double tone_rate[3], bend[3];
    double toned[3], grey, level[3];
} response;

static void respond(const double *terms, const vs_optics *optics, const vs_shown *shown,
                    response *r)
{
    for (int c = 0; c < 3; c++) {
        const double value = shown->mean[c] + terms[MIXING] * (shown->rms[c] - shown->mean[c]);
        r->value[c] = VS_MAX(value, 1e-3);
        r->logarithm[c] = value > 1e-3 ? logf((float)value) : 0;
        r->light[c] = value > 1e-3 ? expf((float)(optics->gamma[c] * r->logarithm[c])) : 0;
    }
    r->grey = 0;
    for (int c = 0; c < 3; c++) {
        double light = r->light[c] + optics->flare + optics->glare * (1 + terms[LAMP + c]);
        for (int k = 0; k < 2; k++)
            light += (terms[CROSSTALK] / 2 + terms[HUE + 2 * c + k]) *
                     (r->light[(c + 1 + k) % 3] - r->light[c]);
        const double root = sqrt(VS_MAX(light, 0) + toe);
        r->root_rate[c] = optics->gain[c] / 2 / root;
        const double exposed = r->exposed[c] =
            optics->gain[c] * root + r->root_rate[c] * VS_MIN(light, 0) - sqrt(toe);
        const double kept = 1 / sqrt(1 + optics->shoulder * exposed * exposed),
                     level = exposed * kept;
        const double hump = level > 0 && level < 1 ? level * (1 - level) : 0;
        r->bend[c] = hump * (2 * level - 1);
        r->tone_rate[c] =
            kept * kept * kept * (hump > 0 ? 1 + terms[CONTRAST] * (6 * hump - 1) : 1);
        r->toned[c] = level + terms[CONTRAST] * r->bend[c];
        r->grey += luma[c] * r->toned[c];
    }
    for (int c = 0; c < 3; c++)
        r->level[c] =
            r->toned[c] + terms[FADING] * (r->grey - r->toned[c]) + terms[BLACK] + terms[TINT + c];
}

void vs_camera_predict(const vs_camera *camera, const vs_optics *optics, const vs_shown *shown,
                       double seen[3])
{
    response r;
    respond(camera->terms, optics, shown, &r);
    for (int c = 0; c < 3; c++)
        seen[c] = VS_CLAMP(r.level[c], 0, 1);
}

/* Of one level in each global term, and then in each of the patch's nodes. */
typedef double slopes[GLOBALS + NODES];

/* Up to the tone curve. The first node of the glare stands for all four. */
static void toned_slopes(const double *terms, const vs_swatch *swatch, const vs_shown *shown,
                         const vs_optics *optics, const response *r, int c, slopes slope)
{
    const double by_light = r->tone_rate[c] * r->root_rate[c];
    double kept = 1;
    for (int k = 0; k < 3; k++) {
        const int from = (c + 1 + k) % 3;
        const double share = k < 2 ? terms[CROSSTALK] / 2 + terms[HUE + 2 * c + k] : kept;
        const double by_log = by_light * share * r->light[from] * optics->gamma[from];
        kept -= share;
        slope[MIXING] += by_log * (shown->rms[from] - shown->mean[from]) / r->value[from];
        slope[GAMMA] += slope[COLOUR_GAMMA + from] = by_log * r->logarithm[from];
        if (k < 2)
            slope[CROSSTALK] +=
                (slope[HUE + 2 * c + k] = by_light * (r->light[from] - r->light[c])) / 2;
    }
    slope[SLANT] = slope[GAMMA] * swatch->x;
    slope[SLANT + 1] = slope[GAMMA] * swatch->y;
    slope[FLARE] = by_light * optics->flare;
    slope[LAMP + c] = by_light * optics->glare;
    slope[GLOBALS + 4] = by_light * (1 + terms[LAMP + c]);
    slope[EXPOSURE] = slope[BALANCE + c] = r->tone_rate[c] * (r->exposed[c] + sqrt(toe));
    for (int i = LIGHT; i <= SURROUND; i++)
        slope[i] = slope[EXPOSURE] * light_shape(swatch, i);
    slope[EXPOSURE] -= 2 * optics->glare * slope[GLOBALS + 4];
    slope[SHOULDER] =
        -r->tone_rate[c] * optics->shoulder * r->exposed[c] * r->exposed[c] * r->exposed[c] / 2;
    slope[CONTRAST] = r->bend[c];
}

/* A patch's errors under a camera, and all that a step of the fit needs of it. */
typedef struct misfit {
    nodes near;
    slopes slope[3];
    double error[3], weight[3]; /* the weight is 0 where both the photo and the fit are clipped */
    double together[3];         /* the weighted direction in which the colours err together */
    double error_together, spread_together;
    double square; /* in scatters */
} misfit;

static void take_misfit(const vs_camera *camera, const vs_swatch *swatch, const vs_shown *shown,
                        misfit *m)
{
    const double *terms = camera->terms, variance = camera->scatter * camera->scatter;
    const vs_optics optics = vs_camera_at(camera, swatch);
    response r;
    respond(terms, &optics, shown, &r);
    *m = (misfit){.near = nodes_of(swatch), .spread_together = variance};
    for (int c = 0; c < 3; c++)
        toned_slopes(terms, swatch, shown, &optics, &r, c, m->slope[c]);
    for (int i = 0; i < GLOBALS + NODES; i++) {
        const double grey =
            luma[0] * m->slope[0][i] + luma[1] * m->slope[1][i] + luma[2] * m->slope[2][i];
        for (int c = 0; c < 3; c++)
            m->slope[c][i] += terms[FADING] * (grey - m->slope[c][i]);
    }
    for (int c = 0; c < 3; c++) {
        double *slope = m->slope[c];
        const double seen = swatch->seen[c], level = r.level[c], by_glare = slope[GLOBALS + 4];
        const double by_gain = slope[BALANCE] + slope[BALANCE + 1] + slope[BALANCE + 2];
        slope[FADING] = r.grey - r.toned[c];
        slope[BLACK] = slope[TINT + c] = 1;
        for (int i = 0; i < NODES; i++)
            slope[GLOBALS + i] =
                (i < 4 ? by_gain : by_glare * optics.glare_unit) * m->near.share[i];
        const bool both_clipped = (level > 1 && seen > 0.97) || (level < 0 && seen < 0.03);
        const double direction =
            banding * camera->scatter * by_gain + glare_error * VS_MAX(optics.glare, 0) * by_glare;
        m->weight[c] = both_clipped ? 0 : swatch->weight[c];
        m->error[c] = seen - level;
        m->together[c] = m->weight[c] * direction;
        m->error_together += m->together[c] * m->error[c];
        m->spread_together += m->together[c] * direction;
        m->square += m->weight[c] * m->error[c] * m->error[c];
    }
    m->square = (m->square - m->error_together * m->error_together / m->spread_together) / variance;
}

vs_span vs_camera_span(const vs_camera *camera, const vs_optics *optics)
{
    double black[3], white[3];
    vs_camera_predict(camera, optics, &(vs_shown){0}, black);
    vs_camera_predict(camera, optics, &(vs_shown){{1, 1, 1}, {1, 1, 1}}, white);
    return (vs_span){black[1], fmax(white[1], 0.01)};
}

bool vs_camera_sets_aside(const vs_camera *camera, const vs_swatch *swatch, const vs_shown *shown)
{
    misfit m;
    take_misfit(camera, swatch, shown, &m);
    vs_optics optics = vs_camera_at(camera, swatch);
    const vs_span lit = vs_camera_span(camera, &optics);
    optics.glare = 0;
    const vs_span own = vs_camera_span(camera, &optics);
    return m.square > misfit_most ||
           1 - lit.black / lit.white < contrast_least * (1 - own.black / own.white);
}

typedef struct equations {
    double matrix[TERMS][TERMS], right[TERMS];
} equations;

/* The inverse of the errors' covariance is their weights, less what they may err by together. */
static void add_patch(equations *restrict system, const misfit *restrict m, double trust)
{
    for (int i = 0; i < GLOBALS + NODES; i++) {
        const int term = i < GLOBALS ? i : m->near.term[i - GLOBALS];
        double along = 0, pull[3], *row = system->matrix[term];
        for (int c = 0; c < 3; c++)
            along += m->together[c] * m->slope[c][i] / m->spread_together;
        for (int c = 0; c < 3; c++) {
            pull[c] = trust * (m->weight[c] * m->slope[c][i] - along * m->together[c]);
            system->right[term] += pull[c] * m->error[c];
        }
        for (int j = 0; j < GLOBALS; j++)
            row[j] +=
                pull[0] * m->slope[0][j] + pull[1] * m->slope[1][j] + pull[2] * m->slope[2][j];
        for (int j = GLOBALS; j <= i; j++)
            row[m->near.term[j - GLOBALS]] +=
                pull[0] * m->slope[0][j] + pull[1] * m->slope[1][j] + pull[2] * m->slope[2][j];
    }
}

static void add_priors(equations *system, vs_camera *camera)
{
    camera->oddness = 0;
    for (int i = 0; i < TERMS; i++) {
        const double stray = camera->terms[i] - (i < GLOBALS ? usual[i] : 0);
        const double room = i < GLOBALS ? leeway[i]
                            : i < GLARE ? shade_leeway
                            : stray < 0 ? glare_leeway_below
                                        : glare_leeway;
        const double square = stray * stray / (room * room);
        const bool has_tail = i >= GLARE && stray >= 0;
        const double stiffness = (has_tail ? 1 / (1 + square) : 1) / (room * room);
        camera->cost += has_tail ? log1p(square) : square;
        camera->oddness += i < GLOBALS ? square : 0;
        system->matrix[i][i] += stiffness;
        system->right[i] -= stray * stiffness;
    }
}

/* Sets the camera's cost, and returns the camera of the next step. */
static vs_camera improve(vs_camera *camera, const vs_swatch *swatches, const vs_shown *shown,
                         size_t count)
{
    const double variance = camera->scatter * camera->scatter;
    equations system = {0};
    double squares = 0, trusted = 1e-9;
    camera->cost = 0;
    for (size_t i = 0; i < count; i++) {
        misfit m;
        if (swatches[i].weight[0] == 0)
            continue;
        take_misfit(camera, &swatches[i], &shown[i], &m);
        const double share = share_of(&swatches[i]);
        const double trust = share * (DEGREES_OF_FREEDOM + 3) / (DEGREES_OF_FREEDOM + m.square);
        camera->cost += share * ((DEGREES_OF_FREEDOM + 3) * log1p(m.square / DEGREES_OF_FREEDOM) +
                                 log(m.spread_together * variance * variance));
        squares += trust * m.square;
        trusted += 3 * trust;
        add_patch(&system, &m, trust / variance);
    }
    add_priors(&system, camera);
    vs_solve(TERMS, *system.matrix, system.right);

    vs_camera next = {.scatter = fmax(camera->scatter * sqrt(squares / trusted), scatter_least)};
    double longest = 1; /* of the terms' steps, against what each may safely take */
    for (int i = 0; i < GLOBALS; i++)
        longest = fmax(longest, fabs(system.right[i]) / fmax(leeway[i], 0.5));
    for (int i = 0; i < TERMS; i++)
        next.terms[i] = camera->terms[i] + system.right[i] / longest;
    next.terms[MIXING] = VS_CLAMP(next.terms[MIXING], 0, 1.1);
    return next;
}

/* The exposure at which the swatches' mean comes out right. */
static double first_exposure(const vs_swatch *swatches, const vs_shown *shown, size_t count)
{
    double all_shown = 1, all_seen = 1;
    for (size_t i = 0; i < 3 * count; i++) {
        all_shown += swatches[i / 3].weight[i % 3] * shown[i / 3].rms[i % 3];
        all_seen += swatches[i / 3].weight[i % 3] * swatches[i / 3].seen[i % 3];
    }
    return log(all_seen / all_shown);
}

vs_camera vs_camera_fit(vs_camera camera, const vs_swatch *swatches, const vs_shown *shown,
                        size_t count, double cost_to_beat)
{
    enum { STEPS_AHEAD = 4, STEPS_LEAST = 2, STEPS_LEAST_AFRESH = 6 };
    const int least = isinf(camera.cost) ? STEPS_LEAST_AFRESH : STEPS_LEAST;
    if (isinf(camera.cost))
        camera.terms[EXPOSURE] = first_exposure(swatches, shown, count);
    static const double settled = 1;
    vs_camera best = camera;
    double last = best.cost = INFINITY;
    for (int step = 0; step < STEPS_MAX; step++) {
        const vs_camera next = improve(&camera, swatches, shown, count);
        const double gained = fabs(last - camera.cost);
        last = camera.cost;
        if (camera.cost < best.cost)
            best = camera;
        /* Steps shrink, so one that gains little cannot make up a long way. */
        if (step >= least && (gained < settled || STEPS_AHEAD * gained < best.cost - cost_to_beat))
            break;
        camera = next;
    }
    return best;
}
