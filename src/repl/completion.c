#include "repl/prompt.h"

#include "analysis/classes.h"
#include "automaton/literal.h"
#include "command/stepping.h"
#include "interpreter/commands.h"
#include "interpreter/help.h"
#include "session/functions.h"

#include <stdio.h>
#include <string.h>

#include <readline/readline.h>

/* Readline's callbacks carry no context. */
static Session *completing;
static Names candidates;

typedef struct {
    size_t word_begin;
    bool in_string, wants_path;
} Request;

static void offer_words(const char *words) {
    while (*words != '\0') {
        PUSH(candidates, text_copy(words, strcspn(words, " ")));
        words += strcspn(words, " ");
        words += strspn(words, " ");
    }
}

static void offer_commands(bool questions_only) {
    for (size_t i = 0; i < commands_count; i++)
        if (!questions_only || commands_table[i].ask != NULL)
            PUSH(candidates, commands_table[i].name);
}

static void offer_expression(void) {
    candidates = definition_names(&completing->definitions);
    for (size_t i = 0; i < functions_count; i++)
        PUSH(candidates, textf("%s(", functions_table[i].name));
}

static void offer_variables(const Variables *variables, const char *suffix) {
    for (Var var = 0; var < variables_count(variables); var++)
        PUSH(candidates, textf("%s%s", variable_name(variables, var), suffix));
}

static void offer_breakpoint(const char *kind) {
    const Stepping *stepping = session_stepping(completing);
    const Subject *subject = stepping != NULL ? stepping->subject : NULL;
    if (kind == NULL)
        offer_words("at state open close clear");
    else if (subject != NULL && (text_equal(kind, "open") || text_equal(kind, "close")))
        offer_variables(subject->shown->variables, "");
    else if (subject != NULL && text_equal(kind, "state"))
        for (State state = 0; state < subject->shown->state_count; state++)
            PUSH(candidates, state_text(subject->shown, state));
}

/* `lexer` stands after the command's name, and ends before the word to complete. */
static void offer_arguments(const char *command, Lexer *lexer) {
    const char *first = lex_name(lexer);
    const bool at_first = first == NULL && lex_at_end(lexer);
    if (text_equal(command, "set") && first != NULL && setting_find(first) != NULL) {
        candidates = setting_choices(setting_find(first));
    } else if (text_equal(command, "set")) {
        for (size_t i = 0; i < settings_count; i++)
            PUSH(candidates, settings_table[i].name);
    } else if (text_equal(command, "is") && at_first) {
        for (SpannerClass class = 0; class < CLASS_COUNT; class ++)
            PUSH(candidates, class_name(class));
    } else if (text_equal(command, "help")) {
        candidates = help_topics(completing->commands);
    } else if (text_equal(command, "unlet")) {
        candidates = definition_names(&completing->definitions);
    } else if (text_equal(command, "break")) {
        offer_breakpoint(first);
    } else if (text_equal(command, "tutorial")) {
        offer_words(at_first ? "list skip solution" : "");
    } else if (text_equal(command, "steps") && at_first) {
        offer_words("list");
        for (size_t i = 0; i < functions_count; i++)
            if (functions_table[i].has_steps)
                PUSH(candidates, textf("%s(", functions_table[i].name));
    } else if (first != NULL && definition_find(&completing->definitions, first) != NULL &&
               lex_sees(lexer, ",") &&
               strstr(" eval check why run ", textf(" %s ", command)) != NULL) {
        offer_variables(definition_find(&completing->definitions, first)->spanner->variables, "=(");
    } else {
        offer_expression();
    }
}

static void find_candidates(void *context) {
    Request *request = context;
    const char *line = utf8_repair(text_copy(rl_line_buffer, request->word_begin));
    size_t begin = 0;
    size_t string_begin = 0;
    for (size_t i = 0; line[i] != '\0'; i++) {
        string_begin = line[i] == '"' && !request->in_string ? i : string_begin;
        request->in_string ^= line[i] == '"';
        begin = !request->in_string && (line[i] == ';' || line[i] == '\n') ? i + 1 : begin;
        i += request->in_string && line[i] == '\\' && line[i + 1] != '\0';
    }
    Lexer lexer = lexer_new(source_new(NULL, line, strlen(line), 1));
    lexer.at = begin;
    lex_keyword(&lexer, "time");
    const bool asserts = lex_keyword(&lexer, "assert");
    const bool negated = asserts && lex_keyword(&lexer, "not");
    const char *command = lex_name(&lexer);
    if (request->in_string) {
        while (string_begin > 0 && line[string_begin - 1] == ' ')
            string_begin--;
        request->wants_path =
            (string_begin > 0 && line[string_begin - 1] == '>') ||
            (string_begin >= 7 && text_starts_with(line + string_begin - 7, "import(")) ||
            (command != NULL &&
             strstr(" load source save tutorial ", textf(" %s ", command)) != NULL);
    } else if (command != NULL) {
        offer_arguments(command, &lexer);
    } else {
        offer_commands(asserts);
        offer_words(!asserts ? "" : negated ? "count" : "count not");
    }
}

static char *next_candidate(const char *word, int state) {
    static size_t next;
    for (next = state == 0 ? 0 : next; next < candidates.count;)
        if (text_starts_with(candidates.at[next++], word))
            return strdup(candidates.at[next - 1]);
    return NULL;
}

static char **complete(const char *word, int begin, int end) {
    (void)end;
    Request request = {.word_begin = (size_t)begin};
    Fault ignored;
    candidates = (Names){0};
    protect(find_candidates, &request, &ignored);
    rl_attempted_completion_over = !request.wants_path; /* otherwise Readline completes a path */
    char **matches = rl_completion_matches(word, next_candidate);
    if (matches != NULL && matches[1] == NULL && strchr(matches[0], '(') != NULL)
        rl_completion_suppress_append = 1;
    return matches;
}

void completion_install(Session *session) {
    completing = session;
    rl_attempted_completion_function = complete;
    rl_completer_word_break_characters = (char *)" \t\n\"(){}|&,;=$>*+?:";
    rl_completer_quote_characters = "\"";
}
