/* The searches go by length alone, and take the best letter only for each single transition. So we
 * ask again over ever wider sets of agreeable letters, and take the first answer that is no longer.
 */
#include "analysis/readable.h"

#include "text/unicode.h"

enum { SEARCH_BYTES = 64 << 20 };

static bool is_over(const Text *document, const CharSet *letters) {
    for (Pos at = 0; at < document->end; at = text_next(document, at))
        if (!charset_has(letters, text_letter(document, at)))
            return false;
    return true;
}

static uint64_t length_of(const Witness *witness) {
    return text_letters_before(witness->document, witness->document->end);
}

typedef struct {
    WitnessSearch *search;
    void *data;
    const CharSet *letters;
    const Witness *witness;
} Retry;

static void search_again(void *data) {
    Retry *retry = data;
    retry->witness = retry->search(retry->letters, retry->data);
}

const Witness *readable_witness(const Witness *found, const CharSet *letters, WitnessSearch *search,
                                void *data) {
    const CharSet *ascii = charset_range(' ', '~');
    if (found == NULL || is_over(found->document, ascii))
        return found;
    const CharSet *printable = charset_union(ascii, charset_property("L"));
    const CharSet *spacing = charset_union(charset_letter('\t'), charset_letter('\n'));
    const CharSet *const tiers[] = {ascii, printable, charset_union(printable, spacing)};
    for (size_t i = 0; i < COUNT_OF(tiers) && !is_over(found->document, tiers[i]); i++) {
        Retry retry = {search, data, charset_intersection(letters, tiers[i]), NULL};
        if (!within_budget(SEARCH_BYTES, search_again, &retry))
            break;
        if (retry.witness != NULL && length_of(retry.witness) == length_of(found))
            return retry.witness;
    }
    return found;
}
