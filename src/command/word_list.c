#include "command/word_list.h"

#include "analysis/mistakes.h"
#include "analysis/words.h"
#include "session/evaluate.h"
#include "session/over_alphabet.h"

#include <string.h>

enum { USUAL_WORDS = 20 };

typedef struct {
    const Spanner *spanner;
    Words *words;
    uint64_t wanted, given;
    bool was_counted; /* the user said how many */
    bool ended;       /* the language has no more */
    bool has_control; /* some word has a letter that only "all letters" would bring in */
} WordList;

static const Text *next_word(void *data) {
    WordList *list = data;
    if (list->given == list->wanted)
        return NULL;
    const Text *word = words_next(list->words);
    list->ended = word == NULL;
    if (word == NULL)
        return NULL;
    list->given++;
    list->has_control |= memchr(word->bytes, '\0', (size_t)word->end) != NULL;
    return word;
}

static void tell_what_remains(Call *call, void *data) {
    WordList *list = data;
    Session *session = call->session;
    const bool all_letters = charset_is_all(call_alphabet(call));
    if (list->ended && list->given == 0) {
        const char *cause = structural_cause(list->spanner);
        task_note("it accepts no word%s%s", alphabet_remark(call),
                  cause == NULL ? "" : textf("\n%s", cause));
    }
    if (list->has_control && all_letters)
        HINT(session,
             "the alphabet is all of Unicode, from \\0 on; choose another as in set alphabet "
             "\"ab\"");
    else if (session->interactive && !list->was_counted && !list->ended &&
             words_next(list->words) != NULL)
        HINT(session, "there are more; a number after a comma says how many to list");
}

Result run_words(Call *call) {
    const Node *node = call_expression(call);
    WordList *list = NEW(WordList);
    list->wanted = USUAL_WORDS;
    list->was_counted = lex_accept(&call->lexer, ",");
    if (list->was_counted && !lex_number(&call->lexer, &list->wanted))
        lex_fail_expected(&call->lexer, "the number of words");
    call_end(call);
    list->spanner = evaluate(call, node);
    list->words = words_new(compiled_over_alphabet(call, list->spanner));
    call_afterwards(call, tell_what_remains, list);
    return (Result){.kind = RESULT_WORDS, .words = {next_word, list}};
}
