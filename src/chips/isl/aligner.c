#include "chips/isl/aligner.h"

/* As in IEEE 802.3's synchronisation: four good words make up for a bad one, and four bad ones
 * that are not made up for lose the alignment. */
enum { DOUBT_OF_A_BAD_WORD = 4, DOUBT_LIMIT = 4 * DOUBT_OF_A_BAD_WORD, PROBATION_WORDS = 4 };

static bool is_bad(const vs_isl_word *word)
{
    return word->unknown != 0 || word->disparity_errors != 0;
}

/* Looks for a control word that ends in this clock, and aligns on it. */
static bool hunt(vs_isl_aligner *aligner, unsigned symbols, uint64_t history, vs_isl_word *word)
{
    const unsigned width = symbols * VS_SYMBOL_BITS;
    const uint64_t starts = ((UINT64_C(1) << width) - 1) << 1;
    for (uint64_t commas = vs_8b10b_commas(history) & starts; commas; commas &= commas - 1) {
        const unsigned start = (unsigned)__builtin_ctzll(commas);
        vs_disparity disparity = VS_RD_UNKNOWN;
        const vs_isl_word found = vs_isl_decode(symbols, (uint32_t)(history >> start), &disparity);
        if (found.kind != VS_ISL_DATA) {
            aligner->lag = (uint8_t)(width - start);
            aligner->disparity = disparity;
            aligner->doubt = 0;
            *word = found;
            return true;
        }
    }
    return false;
}

static void weigh(vs_isl_aligner *aligner, const vs_isl_word *word)
{
    if (!is_bad(word)) {
        if (aligner->probation > 0)
            aligner->probation--;
        if (aligner->doubt > 0)
            aligner->doubt--;
    } else if (aligner->probation > 0) {
        aligner->aligned = false; /* it was noise that looked like a control word */
    } else {
        aligner->code_errors += word->code_errors;
        aligner->disparity_errors += word->disparity_errors;
        aligner->doubt += DOUBT_OF_A_BAD_WORD;
        aligner->aligned = aligner->doubt < DOUBT_LIMIT;
    }
}

vs_isl_word vs_isl_align(vs_isl_aligner *aligner, unsigned symbols, uint32_t bits)
{
    const unsigned width = symbols * VS_SYMBOL_BITS;
    const uint64_t history = (uint64_t)bits << width | aligner->previous;
    vs_isl_word word = {.kind = VS_ISL_DATA};
    aligner->previous = bits;

    if (aligner->aligned) {
        const uint32_t own = (uint32_t)(history >> (width - aligner->lag));
        word = vs_isl_decode(symbols, own, &aligner->disparity);
        weigh(aligner, &word);
    }
    if (!aligner->aligned) {
        aligner->aligned = hunt(aligner, symbols, history, &word);
        aligner->probation = PROBATION_WORDS;
    } else if (aligner->doubt > 0 && word.kind == VS_ISL_DATA) {
        hunt(aligner, symbols, history, &word);
    }
    return word;
}
