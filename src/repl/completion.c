/* All of this is called by Readline, so whatever can fail runs under protect(). Its memory goes
 * with the region of the line. */
#include "repl/completion.h"

#include "base/file.h"
#include "repl/candidates.h"
#include "syntax/lexer.h"
#include "text/spelling.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include <readline/readline.h>

/* Readline's callbacks carry no pointer. */
static struct {
    Session *session;
    Candidates candidates;
    size_t next; /* of the candidates, for next_candidate() */
} completion;

/* ---- Words ---- */

static void find_candidates(void *word_begin) {
    const char *before = text_copy(rl_line_buffer, (size_t) * (const int *)word_begin);
    completion.candidates = candidates_after(completion.session, utf8_repair(before));
}

/* Readline calls this until it gives NULL, and frees the results. */
static char *next_candidate(const char *word, int calls_so_far) {
    const Names *words = &completion.candidates.words;
    if (calls_so_far == 0)
        completion.next = 0;
    while (completion.next < words->count) {
        const char *candidate = words->at[completion.next++];
        if (text_starts_with(candidate, word))
            return strdup(candidate);
    }
    return NULL;
}

static char **complete(const char *word, int begin, int end) {
    (void)end;
    completion.candidates = (Candidates){0};
    Fault ignored;
    protect(find_candidates, &begin, &ignored);
    rl_attempted_completion_over = !completion.candidates.is_path; /* Readline completes paths */
    char **matches = rl_completion_matches(word, next_candidate);
    const bool is_unique = matches != NULL && matches[1] == NULL;
    if (is_unique && strchr(matches[0], '(') != NULL)
        rl_completion_suppress_append = 1; /* no space after `det(` */
    return matches;
}

/* ---- Paths, which stand inside a string and so have its escapes ---- */

typedef struct {
    const char *text; /* stays as it is if the conversion fails */
    bool is_whole;    /* it is the one path that matches, not what several have in common */
} Conversion;

static bool is_directory(const char *path) {
    struct stat status;
    return stat(path_expand(path), &status) == 0 && S_ISDIR(status.st_mode);
}

static void add_escapes(void *data) {
    Conversion *conversion = data;
    const char *path = conversion->text;
    if (!text_equal(utf8_repair(path), path))
        return; /* no string can name it */
    char *literal = quoted(path);
    /* Readline adds the closing quote itself, unless the line ends with a quote already. */
    const bool ends_with_quote = *path != '\0' && path[strlen(path) - 1] == '"';
    if (!conversion->is_whole || !ends_with_quote || is_directory(path))
        literal[strlen(literal) - 1] = '\0';
    conversion->text = literal + strlen("\"");
}

static void remove_escapes(void *data) {
    Conversion *conversion = data;
    const char *literal = textf("\"%s\"", utf8_repair(conversion->text));
    Lexer lexer = lexer_new(source_new(NULL, literal, strlen(literal), 1));
    conversion->text = lex_plain_string(&lexer, "a path");
}

static char *convert(void (*how)(void *), Conversion conversion) {
    Fault ignored;
    protect(how, &conversion, &ignored);
    return strdup(conversion.text);
}

static char *quote_path(char *path, int match_kind, char *quote) {
    (void)quote;
    return convert(add_escapes, (Conversion){.text = path, .is_whole = match_kind == SINGLE_MATCH});
}

static char *unquote_path(char *typed, int quote) {
    (void)quote;
    return convert(remove_escapes, (Conversion){.text = typed});
}

void completion_install(Session *session) {
    completion.session = session;
    rl_attempted_completion_function = complete;
    rl_completer_word_break_characters = (char *)" \t\n\"(){}|&,;=$>*+?:";
    rl_completer_quote_characters = "\"";
    rl_filename_quote_characters = "\"\\\t\n\r\033";
    rl_filename_quoting_function = quote_path;
    rl_filename_dequoting_function = unquote_path;
}
