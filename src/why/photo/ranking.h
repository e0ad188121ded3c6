/* Ranks the suspects by how well each gives a photo, through the camera that suits it best. Costs
 * are minus twice the log of a likelihood. */
#ifndef VS_WHY_PHOTO_RANKING_H
#define VS_WHY_PHOTO_RANKING_H

#include "why/photo/brightness.h"
#include "why/photo/stripes.h"

typedef struct vs_ranking {
    vs_patches patches;
    vs_stripes stripes;

    /* The best account, whose suspect is the first. It may be a sound link. */
    vs_showing showing;
    vs_shown shown[VS_PATCHES_MAX];
    vs_camera camera;
    unsigned only_link; /* 1 or 2 if that link's pixels alone arrive, else 0 */
    double lead;        /* over a sound link, after its rarity. 0 if it is one */
    vs_brightness brightness;

    struct vs_looks *looks;
} vs_ranking;

/* Sorts the suspects, to which it may add pairs. NULL on failure, with their job's error set. */
vs_ranking *vs_ranking_new(vs_suspects *suspects, const vs_photo *photo, const vs_screen *screen);
void vs_ranking_free(vs_ranking *ranking);

/* False for a suspect that changes only bits that no camera sees. */
bool vs_ranking_could_show(vs_ranking *ranking, const vs_suspect *suspect);

/* How much worse than the best account a suspect fits, whatever its rarity and brightness. It is
 * infinite for one that was never worth a fit, unless `must_fit`. */
double vs_ranking_behind(vs_ranking *ranking, const vs_suspect *suspect, bool must_fit);

#endif
