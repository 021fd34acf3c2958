#include "command/commands.h"

#include "command/evaluate.h"
#include "render/excerpt.h"
#include "render/prose.h"
#include "text/spelling.h"

#include <string.h>

typedef struct {
    const char *name, *text, *example;
    void (*emit_more)(Output *out);
} Topic;

static void emit_entry(Output *out, const char *usage, const char *summary) {
    enum { COLUMN = 24 };
    const size_t width = text_width(usage);
    EMITF(out, "  %s%s%*s", styled(out, STYLE_BOLD, usage), width + 4 > COLUMN ? "\n" : "",
          width + 4 > COLUMN ? COLUMN : COLUMN - 2 - (int)width, "");
    emit_wrapped(out, summary, COLUMN, COLUMN);
}

static void emit_commands(Output *out) {
    for (size_t i = 0; i < commands_count; i++)
        emit_entry(out, commands_table[i].usage, commands_table[i].summary);
}

static void emit_functions(Output *out) {
    for (size_t i = 0; i < functions_count; i++)
        emit_entry(out, functions_table[i].usage, functions_table[i].summary);
}

static void emit_setting(Output *out, const Setting *setting) {
    const Names choices = setting_choices(setting);
    const Settings defaults = settings_default();
    emit_entry(
        out, textf("set %s", setting->name),
        textf("%s. Values: %s. Default: %s.", setting->summary,
              choices.count > 0 ? text_join(choices.at, choices.count, ", ") : setting->values,
              setting_value(setting, &defaults)));
}

static void emit_settings(Output *out) {
    for (size_t i = 0; i < settings_count; i++)
        emit_setting(out, &settings_table[i]);
}

static const Topic topics[] = {
    {"expressions",
     "  \"abc\"  'raw\\text'   a word; \"\" or ε is the empty one\n"
     "  .  [a-z]  [^,\\n]    any letter; a class\n"
     "  x{E}                capture the span that E matches in the variable x\n"
     "  E F    E | F        concatenation; union\n"
     "  E*  E+  E?  E{2,5}  repetition\n"
     "  name   f(E)         a definition; a function (help functions)\n"
     "  /regex/flags        a regex in the usual syntax (help regex)\n"
     "White space means nothing. A span (i,j) runs from before letter i to before letter j,\n"
     "counting from 1. A match that would assign a variable twice does not count.\n",
     "doc \"a=1\"\nlist key{[a-z]+} (\"=\" value{.*})?", NULL},
    {"regex",
     "Between slashes goes the syntax of PCRE, Python, Rust, JavaScript and REmatch.\n"
     "  (?<x>…)  (?P<x>…)  !x{…}   capture; plain brackets only group\n"
     "  \\d \\w \\s  \\p{L}  [[:alpha:]]   classes; \\d \\w \\s are ASCII unless flag u is given\n"
     "  ^ $ \\A \\z \\b \\B            assertions\n"
     "  /…/i  m  s  u  x           flags; s is on, so . matches a newline unless (?-s)\n"
     "Nothing is greedy or lazy: every way to match is a result. End a capture with \\b or a\n"
     "delimiter, or use longest(…). Back-references and look-around are refused.\n",
     "doc \"ab 12\"\nfind /\\b(?<n>\\d+)\\b/", NULL},
    {"automata",
     "automaton(…) takes `start`, `final` and transitions, between newlines or semicolons.\n"
     "A label is a letter, a class, `.`, \"\" for ε, `open x`, `close x`, or a set of operations\n"
     "such as {close x, open y}. A run opens a variable once at most; one that it never closes is\n"
     "unassigned. In stack_automaton(…), a bare `close` closes the variable opened last.\n",
     "doc \"aa\"\nlist automaton(start p; final r\n  p -> q : open x\n  q -> q : \"a\"\n  q -> r : "
     "close x)",
     NULL},
    {"rules",
     "In rule(E & x: F & …), E applies to the document and F to the span of x, once a formula\n"
     "that applies has assigned x. A bare name is a variable, x{.*}; write $name for a\n"
     "definition. Rules may be cyclic and may constrain a variable twice. r | s is a union.\n",
     "doc \"aaaaa\"\nlist rule(x & x: \"a\" y \"aa\" & x: \"aa\" z \"a\")", NULL},
    {"classes",
     "  formula  automaton  stack  rules   the kinds\n"
     "  functional      every match assigns each variable exactly once, by its syntax\n"
     "  sequential      no variable is reused, or left open\n"
     "  span_regex      every capture is x{.*}\n"
     "  deterministic   no ε, and one transition at most for each letter or operation\n"
     "  hierarchical    no two spans of a mapping overlap without nesting\n"
     "  relational      all mappings assign the same variables\n"
     "  point_disjoint  no two spans of a mapping share an end point\n"
     "  simple          a rule constrains each variable once at most\n"
     "  dag_like  tree_like   the graph of a simple rule has no cycle; is a tree\n",
     "is hierarchical join(x{\"ab\"} \"c\", \"a\" y{\"bc\"})", NULL},
    {"lessons",
     "A lesson or exercise sheet is a text file, started with tutorial \"path\":\n"
     "  = Title\n"
     "  Paragraphs of text. Indented lines are shown as they are, and # starts a comment line.\n"
     "  > doc \"a command, which is shown and run\"\n"
     "  task: What the student is to write.\n"
     "  answer: x{\"the model answer, which is checked by equivalence\"}\n"
     "  require: sequential\n"
     "  hint: Any number of hints; `require` is optional and names classes.\n"
     "More text and tasks may follow. A command or answer goes on over indented lines.\n",
     NULL, NULL},
    {"commands",
     "`> \"path\"` after a command sends its output to a file; .csv and .jsonl set the format.\n",
     NULL, emit_commands},
    {"functions", "", NULL, emit_functions},
    {"settings", "Each is also an option: --format csv, --lines.\n", NULL, emit_settings},
};

static const Topic *topic_find(const char *name) {
    for (size_t i = 0; i < COUNT_OF(topics); i++)
        if (text_equal(topics[i].name, name))
            return &topics[i];
    return NULL;
}

Names help_topics(void) {
    Names names = {0};
    for (size_t i = 0; i < COUNT_OF(topics); i++)
        PUSH(names, topics[i].name);
    for (size_t i = 0; i < commands_count; i++)
        PUSH(names, commands_table[i].name);
    for (size_t i = 0; i < functions_count; i++)
        PUSH(names, functions_table[i].name);
    for (size_t i = 0; i < settings_count; i++)
        PUSH(names, settings_table[i].name);
    return names;
}

const char *help_example(const char *topic) {
    return command_find(topic) != NULL    ? command_find(topic)->example
           : function_find(topic) != NULL ? function_find(topic)->example
           : topic_find(topic) != NULL    ? topic_find(topic)->example
                                          : NULL;
}

static void emit_overview(Output *out) {
    emit(out, "A spanner extracts every assignment of spans from a document. For a start:\n\n"
              "  doc \"Seller: John, ID75\"\n"
              "  find \"Seller: \" name{[^,]+} \",\"\n"
              "  draw min(x{\"a\"+})\n\n");
    for (size_t first = 0, end = 0; first < commands_count; first = end) {
        Names names = {0};
        for (; end < commands_count &&
               text_equal(commands_table[end].group, commands_table[first].group);
             end++)
            PUSH(names, commands_table[end].name);
        EMITF(out, "  %s ", styled(out, STYLE_BOLD, textf("%-10s", commands_table[first].group)));
        emit_wrapped(out, text_join(names.at, names.count, " "), 13, 13);
    }
    Names names = {0};
    for (size_t i = 0; i < functions_count; i++)
        PUSH(names, functions_table[i].name);
    EMITF(out, "  %s ", styled(out, STYLE_BOLD, "functions "));
    emit_wrapped(out, text_join(names.at, names.count, " "), 13, 13);
    names.count = 0;
    for (size_t i = 0; i < COUNT_OF(topics); i++)
        PUSH(names, topics[i].name);
    EMITF(out, "  %s ", styled(out, STYLE_BOLD, "topics    "));
    emit_wrapped(out, text_join(names.at, names.count, " "), 13, 13);
    emit(out,
         "\n`help WORD` explains each of these, and `tutorial` teaches them. Tab completes.\n");
}

static void emit_example(Output *out, const char *example) {
    emit(out, "\nFor example:\n");
    while (*example != '\0') {
        const int length = (int)strcspn(example, "\n");
        EMITF(out, "  %.*s\n", length, example);
        example += length + (example[length] == '\n');
    }
}

void run_help(Call *call) {
    Output *out = call->out;
    if (lex_at_end(&call->lexer)) {
        emit_overview(out);
        return;
    }
    const size_t begin = call->lexer.at;
    const char *name = lex_expect_name(&call->lexer, "a command, function, setting or topic");
    const Range range = lexer_since(&call->lexer, begin);
    call_end(call);
    const Command *command = command_find(name);
    const Builtin *function = function_find(name);
    const Topic *topic = topic_find(name);
    if (command != NULL || function != NULL) {
        EMITF(out, "%s\n  ",
              styled(out, STYLE_BOLD, command != NULL ? command->usage : function->usage));
        emit_wrapped(out, command != NULL ? command->summary : function->summary, 2, 2);
        if (command != NULL && command->details != NULL) {
            emit(out, "\n");
            emit_wrapped(out, command->details, 0, 0);
        }
    } else if (topic != NULL) {
        if (topic->emit_more != NULL)
            topic->emit_more(out);
        emit(out, topic->text);
    } else if (setting_find(name) != NULL) {
        emit_setting(out, setting_find(name));
    } else if (strstr(topic_find("classes")->text, textf("  %s  ", name)) != NULL) {
        emit(out, topic_find("classes")->text);
    } else {
        const Names names = help_topics();
        fail_at(range, "there is no help on `%s`%s", name, did_you_mean(name, &names));
    }
    if (help_example(name) != NULL)
        emit_example(out, help_example(name));
}
