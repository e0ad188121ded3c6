/* seen = light(x, y) * (gain * mix(curve(shown)) + black) + glare(x, y), clipped.
 *
 * The fit is Gauss-Newton with a prior on each term, so that a camera may excuse a colour cast but
 * not a missing colour. Errors follow Student's t, so that a reflection spoils only its patches. */
#include "analysis/why/camera.h"

#include "base/macros.h"

#include <math.h>

/* Gains and gammas are logarithms. Those that have three are a colour's difference from the rest.
 */
enum {
    EXPOSURE,
    BALANCE,
    GAMMA = BALANCE + 3,
    COLOUR_GAMMA,
    BLACK = COLOUR_GAMMA + 3,
    TINT,
    CONTRAST = TINT + 3, /* an S in the curve */
    FADING,              /* towards grey */
    MIXING,              /* fine patterns: 0 blurs their values, 1 their light */
    LIGHT,               /* in x, y, xx, xy and yy */
    GLARE = LIGHT + 5,   /* in x and y */
    TERMS = GLARE + 2,
};
_Static_assert((int)TERMS == (int)VS_CAMERA_TERMS, "the header has room for every term");

enum { STEPS = 10, DEGREES_OF_FREEDOM = 4 };

/* Even a perfect photo is rounded to 8 bits and compressed. */
static const double scatter_least = 0.6 / 255;

static const double usual[TERMS] = {[EXPOSURE] = -0.15, [BLACK] = 0.02, [MIXING] = 0.5};
static const double leeway[TERMS] = {
    0.16, 0.12, 0.12, 0.12,       /* exposure and balance */
    0.3,  0.06, 0.06, 0.06,       /* gamma */
    0.06, 0.02, 0.02, 0.02,       /* black */
    0.3,  0.12, 0.5,              /* contrast, fading, mixing */
    0.2,  0.2,  0.15, 0.1,  0.15, /* light */
    0.02, 0.02,                   /* glare */
};

/* A camera may well brighten a dim panel, but it has no reason to darken a bright one. */
static const double brightening_leeway = 0.7;

static const double luma[3] = {0.114, 0.587, 0.299};

/* What the terms give for a swatch before clipping, and the slope of that in each term. */
typedef struct response {
    double level[3];
    double slope[3][TERMS];
} response;

static void respond(const double *terms, const vs_swatch *swatch, response *out)
{
    const double x = swatch->x, y = swatch->y, shape[5] = {x, y, x * x, x * y, y * y};
    double exponent = 0, curved[3], grey = 0;
    *out = (response){0};
    for (int i = 0; i < 5; i++)
        exponent += terms[LIGHT + i] * shape[i];
    const double light = exp(exponent);

    for (int c = 0; c < 3; c++) {
        const double shown = swatch->shown[c] + terms[MIXING] * swatch->spread[c];
        const double value = VS_CLAMP(shown, 1e-6, 1), logarithm = log(value);
        const double gamma = exp(terms[GAMMA] + terms[COLOUR_GAMMA + c]);
        const double power = exp(gamma * logarithm), bend = power * (1 - power) * (2 * power - 1);
        curved[c] = power + terms[CONTRAST] * bend;
        grey += luma[c] * curved[c];
        out->slope[c][GAMMA] = power * logarithm * gamma;
        out->slope[c][CONTRAST] = bend;
        out->slope[c][MIXING] = gamma * power / value * swatch->spread[c];
    }
    for (int c = 0; c < 3; c++) {
        const double gain = light * exp(terms[EXPOSURE] + terms[BALANCE + c]);
        const double signal = gain * (curved[c] + terms[FADING] * (grey - curved[c]));
        const double lit = signal + light * (terms[BLACK] + terms[TINT + c]);
        double *slope = out->slope[c];
        out->level[c] = lit + terms[GLARE] * x + terms[GLARE + 1] * y;
        slope[EXPOSURE] = slope[BALANCE + c] = signal;
        slope[COLOUR_GAMMA + c] = slope[GAMMA] *= gain;
        slope[BLACK] = slope[TINT + c] = light;
        slope[CONTRAST] *= gain;
        slope[MIXING] *= gain;
        slope[FADING] = gain * (grey - curved[c]);
        for (int i = 0; i < 5; i++)
            slope[LIGHT + i] = lit * shape[i];
        slope[GLARE] = x;
        slope[GLARE + 1] = y;
    }
}

void vs_camera_predict(const vs_camera *camera, const vs_swatch *swatch, double seen[3])
{
    response out;
    respond(camera->terms, swatch, &out);
    for (int c = 0; c < 3; c++)
        seen[c] = VS_CLAMP(out.level[c], 0, 1);
}

/* The lower triangle of the normal equations. */
typedef struct equations {
    double matrix[TERMS][TERMS], right[TERMS];
} equations;

static void add_equation(equations *system, const double *slope, double error, double weight)
{
    for (int i = 0; i < TERMS; i++) {
        const double scaled = slope[i] * weight;
        if (scaled == 0)
            continue;
        system->right[i] += scaled * error;
        for (int j = 0; j <= i; j++)
            system->matrix[i][j] += scaled * slope[j];
    }
}

/* By Cholesky's method, into `right`. The priors keep the matrix positive definite. */
static void solve(equations *system)
{
    double(*matrix)[TERMS] = system->matrix, *right = system->right;
    for (int i = 0; i < TERMS; i++) {
        for (int j = 0; j <= i; j++) {
            for (int k = 0; k < j; k++)
                matrix[i][j] -= matrix[i][k] * matrix[j][k];
            matrix[i][j] = j < i ? matrix[i][j] / matrix[j][j] : sqrt(fmax(matrix[i][i], 1e-9));
        }
        for (int k = 0; k < i; k++)
            right[i] -= matrix[i][k] * right[k];
        right[i] /= matrix[i][i];
    }
    for (int i = TERMS - 1; i >= 0; i--) {
        for (int k = i + 1; k < TERMS; k++)
            right[i] -= matrix[k][i] * right[k];
        right[i] /= matrix[i][i];
    }
}

/* Sets the camera's cost, and returns the camera of the next step. */
static vs_camera improve(vs_camera *camera, const vs_swatch *swatches, size_t count)
{
    const double variance = camera->scatter * camera->scatter;
    equations system = {0};
    double squares = 0;
    camera->cost = 3 * (double)count * log(variance);
    for (size_t i = 0; i < count; i++) {
        response out;
        respond(camera->terms, &swatches[i], &out);
        for (int c = 0; c < 3; c++) {
            const double seen = swatches[i].seen[c], level = out.level[c];
            const double error = seen - VS_CLAMP(level, 0, 1);
            const double square = swatches[i].weight[c] * error * error;
            const double trust =
                (DEGREES_OF_FREEDOM + 1) / (DEGREES_OF_FREEDOM + square / variance);
            camera->cost +=
                (DEGREES_OF_FREEDOM + 1) * log1p(square / variance / DEGREES_OF_FREEDOM);
            squares += trust * square;
            const bool both_clipped = (level > 1 && seen > 0.97) || (level < 0 && seen < 0.03);
            if (!both_clipped)
                add_equation(&system, out.slope[c], seen - level,
                             trust * swatches[i].weight[c] / variance);
        }
    }
    for (int i = 0; i < TERMS; i++) {
        const double stray = usual[i] - camera->terms[i];
        const double room = i == EXPOSURE && stray < 0 ? brightening_leeway : leeway[i];
        const double stiffness = 1 / (room * room);
        camera->oddness += stray * stray * stiffness;
        system.matrix[i][i] += stiffness;
        system.right[i] += stray * stiffness;
    }
    camera->cost += camera->oddness;
    solve(&system);

    vs_camera next = {.scatter = fmax(sqrt(squares / (3 * (double)count)), scatter_least)};
    for (int i = 0; i < TERMS; i++)
        next.terms[i] = camera->terms[i] + fmax(fmin(system.right[i], 0.7), -0.7);
    return next;
}

/* The exposure at which the swatches' mean comes out right. */
static double first_exposure(const vs_swatch *swatches, size_t count)
{
    double shown = 1, seen = 1;
    for (size_t i = 0; i < count; i++) {
        for (int c = 0; c < 3; c++) {
            shown += swatches[i].shown[c];
            seen += swatches[i].seen[c];
        }
    }
    return log(seen / shown);
}

vs_camera vs_camera_fit(const vs_swatch *swatches, size_t count, double cost_to_beat)
{
    vs_camera camera = {.scatter = 0.04}, best = {.cost = INFINITY};
    for (int i = 0; i < TERMS; i++)
        camera.terms[i] = usual[i];
    camera.terms[EXPOSURE] = first_exposure(swatches, count);

    for (int step = 0; step < 2 * STEPS; step++) {
        const vs_camera next = improve(&camera, swatches, count);
        const double gained = best.cost - camera.cost;
        if (gained > 0)
            best = camera;
        /* Steps shrink, so one that gains little cannot make up a long way. */
        const double behind = best.cost - cost_to_beat - 50;
        if (step >= 3 && (fabs(gained) < 0.2 || STEPS * fabs(gained) < behind))
            break;
        camera = next;
    }
    return best;
}
