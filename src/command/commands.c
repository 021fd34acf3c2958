#include "command/commands.h"

#include "render/excerpt.h"

#include <string.h>

#define DEFINE "define"
#define EXTRACT "extract"
#define LOOK "look"
#define ASK "ask"
#define DEBUG "debug"
#define SESSION "session"

const Command commands_table[] = {
    {"let", DEFINE, "let NAME = E", "name a spanner",
     "Names in E are read as they stand now, so redefining one later changes nothing. It warns if "
     "E "
     "has no mapping on any document, or can never assign one of its variables.",
     "let word = [a-z]+\ndoc \"to be\"\nlist x{word} \" \" y{word}", WRITES_NOTHING,
     .run = run_let},
    {"unlet", DEFINE, "unlet NAME", "forget a definition", NULL, "let a = \"a\"\nunlet a",
     WRITES_NOTHING, .run = run_unlet},
    {"defs", DEFINE, "defs", "list the definitions", NULL, "let word = [a-z]+\ndefs",
     .run = run_defs},
    {"doc", DEFINE, "doc [\"text\"]", "set the document, or show it with positions",
     "Several strings are joined; put brackets round them to use several lines.",
     "doc \"ab c\"\ndoc", .run = run_doc},
    {"load", DEFINE, "load \"path\"", "read the document from a file",
     "UTF-8, UTF-16, UTF-32 and Windows-1252 are told apart, and CRLF becomes \\n. The settings "
     "encoding and raw change that.",
     "echo \"one two\" > \"sample.txt\"\nload \"sample.txt\"\nfind /\\bt\\w+\\b/", WRITES_NOTHING,
     .run = run_load},
    {"list", EXTRACT, "list E", "the mappings of E on the whole document",
     "Each mapping comes once, a page at a time. E must match the document from its first letter "
     "to "
     "its last; `find` searches inside it. ⊥ is a variable that is not assigned.",
     "doc \"aab\"\nlist x{\"a\"*} y{.*}", .run = run_list},
    {"find", EXTRACT, "find E", "the mappings of E anywhere in the document",
     "The same as list anywhere(E). An E without variables is captured as `match`. All matches are "
     "found, overlapping and nested ones too.",
     "doc \"ID75, ID7\"\nfind /ID(?<id>\\d+)\\b/", .run = run_find},
    {"next", EXTRACT, "next [N]", "the next page of the last listing", NULL,
     "doc \"abc\"\nset page 2\nfind x{.}\nnext", .run = run_next},
    {"count", EXTRACT, "count E", "the exact number of mappings, without listing them", NULL,
     "doc \"abcdef\"\ncount anywhere(x{.+})", .run = run_count},
    {"parses", EXTRACT, "parses E", "each span that E matches, with its mapping",
     "These are the pairs of the inner layer of the paper's Table 2. The span is called @span.",
     "doc \"aab\"\nparses x{\"a\"} .", .run = run_parses},
    {"print", LOOK, "print E", "E as text that reads back", NULL,
     "print formula(det(x{\"a\"+} \"b\"))", .run = run_print},
    {"show", LOOK, "show E", "the transition table of E's automaton", NULL, "show det(x{\"a\"*})",
     .run = run_show},
    {"dot", LOOK, "dot E", "E in Graphviz's DOT, which import(…) reads back", NULL,
     "dot min(x{\"a\"})", .run = run_dot},
    {"draw", LOOK, "draw [E] [> \"f.svg\"]", "a picture, in the terminal or in a file",
     "Files may be .svg, .png, .pdf, .tex (TikZ), .dot or .txt. A rule is drawn as its graph. "
     "Without "
     "E it draws the present step of debug, run or steps. See the settings pictures, fold and "
     "subsets.",
     "draw min(x{\"a\"+} \"bc\")", WRITES_PICTURE, .run = run_draw},
    {"view", LOOK, "view [E]", "open the picture in the desktop's viewer",
     "SPANLAB_VIEWER names a program to use in place of xdg-open.", "view det(x{\"a\"*})",
     WRITES_NOTHING, .run = run_view},
    {"trellis", LOOK, "trellis E [, (i,j)]", "a picture of all runs: states against positions",
     "The accepting runs stand out. It shows 80 letters at most; (i,j) chooses them.",
     "doc \"aab\"\ntrellis .* x{\"ab\"}", WRITES_PICTURE, .run = run_trellis},
    {"trace", LOOK, "trace E > \"run.html\"", "the stepper as one web page that works offline",
     NULL, "doc \"aab\"\ntrace .* x{\"ab\"} > \"run.html\"", WRITES_PAGE, .run = run_trace},
    {"info", LOOK, "info E", "kind, size, classes, and what they mean for evaluation", NULL,
     "info x{\"a\"} y{\"b\"}?", .run = run_info},
    {"eval", ASK, "eval E [, x=(i,j)] [, y=_]…", "does some mapping extend this one?",
     "y=_ or y=⊥ demands that y is unassigned. With lines on, @line=N picks the line.",
     "doc \"ab\"\neval x{.} y{.}?  .*, x=(1,2), y=_", .ask = ask_eval},
    {"check", ASK, "check E [, x=(i,j)]…", "is exactly this a mapping?", NULL,
     "doc \"ab\"\ncheck x{.} y{.}, x=(1,2), y=(2,3)", .ask = ask_check},
    {"why", ASK, "why E [, x=(i,j)] [, y=_]…",
     "as eval, with the accepting run or the reason there is none",
     "With lines on, @line=N picks the line.",
     "doc \"see http://a\"\nwhy anywhere(x{\"https\"} \"://\")", .ask = ask_why},
    {"sat", ASK, "sat E", "has any document a mapping? Gives a shortest one", NULL,
     "sat x{\"a\"+} [0-9]", .ask = ask_sat},
    {"contained", ASK, "contained E, F", "is each mapping of E one of F, on all documents?", NULL,
     "contained x{\"a\"*}, x{\"a\"+}", .ask = ask_contained},
    {"equiv", ASK, "equiv E, F", "have E and F the same mappings on all documents?", NULL,
     "equiv x{\"a\"} \"a\", \"a\" x{\"a\"}", .ask = ask_equiv},
    {"is", ASK, "is CLASS E", "is E of this kind or class? See help classes", NULL,
     "is functional x{\"a\"}?", .ask = ask_is},
    {"assert", ASK, "assert [not] QUESTION, assert count E = N", "a test: silent if it holds",
     "A failure shows the line and the evidence. The script goes on, and its exit status is 1.",
     "doc \"aa\"\nassert count anywhere(x{\"a\"}) = 2\nassert not sat x{\"a\"} x{\"b\"}",
     .run = run_assert},
    {"debug", DEBUG, "debug E", "step through all runs together, a letter at a time",
     "Then use step, back, goto, break, continue, where and draw. An empty line repeats the last "
     "move. With lines on, `, @line=N` picks the line.",
     "doc \"ab\"\ndebug .* x{\"b\"}\nstep", .run = run_debug},
    {"run", DEBUG, "run E [, x=(i,j)]…", "follow one run, a transition at a time",
     "At a branch, `choose K` picks a transition, and `step` takes one that can still accept. "
     "Given "
     "spans, it follows a run that yields them.",
     "doc \"ab\"\nrun .* x{\"b\"}\nchoose 1", .run = run_run},
    {"steps", DEBUG, "steps F(E), steps list E",
     "a construction, or Algorithm 1, one step at a time",
     "F is thompson, noeps, det, min, formula or dag. Then use step, back, goto, continue and "
     "draw.",
     "steps det(\"a\"* \"ab\")\nstep", .run = run_steps},
    {"step", DEBUG, "step [N]", "move on", NULL, "doc \"ab\"\ndebug x{.*}\nstep 2",
     .run = run_step},
    {"back", DEBUG, "back [N]", "move back", NULL, "doc \"ab\"\ndebug x{.*}\nstep 2\nback",
     .run = run_back},
    {"goto", DEBUG, "goto POS", "move to a position, or to a step of a construction", NULL,
     "doc \"ab\"\ndebug x{.*}\ngoto 3", .run = run_goto},
    {"choose", DEBUG, "choose K", "take the Kth transition of a run", NULL,
     "doc \"a\"\nrun x{\"a\"} | y{\"a\"}\nchoose 2", .run = run_choose},
    {"continue", DEBUG, "continue", "go on to a breakpoint, or to the end", NULL,
     "doc \"ab\"\ndebug x{.*}\ncontinue", .run = run_continue},
    {"break", DEBUG, "break [at POS | state Q | open x | close x | clear [N]]",
     "set, list or clear breakpoints", NULL,
     "doc \"a=1\"\ndebug . \"=\" x{.}\nbreak open x\ncontinue", .run = run_break},
    {"where", DEBUG, "where", "show the present step again", NULL, "doc \"ab\"\ndebug x{.*}\nwhere",
     .run = run_where},
    {"source", SESSION, "source \"path\"", "run a script", "It stops at its first error.",
     "echo \"let a = [a-z]\" > \"defs.span\"\nsource \"defs.span\"\ndefs", .run = run_source},
    {"save", SESSION, "save \"path\"", "write definitions, document and settings as a script", NULL,
     "let a = [a-z]\nsave \"work.span\"", WRITES_NOTHING, .run = run_save},
    {"echo", SESSION, "echo \"text\"", "print a line", NULL, "echo \"hello\"", .run = run_echo},
    {"set", SESSION, "set [NAME [VALUE]]", "show or change settings; see help settings", NULL,
     "set format csv\ndoc \"ab\"\nlist x{.} y{.}", .run = run_set},
    {"time", SESSION, "time COMMAND", "run a command, and tell where its time went", NULL,
     "doc \"abab\"\ntime count anywhere(x{\"ab\"})", WRITES_AS_INNER, .run = run_time},
    {"help", SESSION, "help [TOPIC]", "an overview, or one command, function or topic", NULL,
     "help find", .run = run_help},
    {"tutorial", SESSION, "tutorial [list | N | \"path\" | skip | solution]",
     "start or resume the lessons",
     "A path names a lesson or exercise sheet of your own; see help lessons.", "tutorial list",
     .run = run_tutorial},
    {"answer", SESSION, "answer E", "hand in the tutorial's task", NULL,
     "tutorial 1\nanswer \"a\" x{.} \"c\"", .run = run_answer},
    {"hint", SESSION, "hint", "a hint for the tutorial's task", NULL, "tutorial 1\nhint",
     .run = run_hint},
    {"quit", SESSION, "quit", "leave; so do exit and Ctrl-D", NULL, "quit", WRITES_NOTHING,
     .run = run_quit},
};
const size_t commands_count = COUNT_OF(commands_table);

const Command *command_find(const char *name) {
    name = text_equal(name, "exit") ? "quit" : name;
    for (size_t i = 0; i < commands_count; i++)
        if (text_equal(commands_table[i].name, name))
            return &commands_table[i];
    return NULL;
}

const Command *command_parse(Call *call) {
    Lexer *lexer = &call->lexer;
    const size_t begin = lex_skip(lexer);
    const char *name = raw_name(lexer);
    const Command *command = name == NULL ? NULL : command_find(name);
    if (command != NULL)
        return command;
    const Range range = name == NULL ? lexer_here(lexer) : lexer_since(lexer, begin);
    if (name != NULL && lex_sees(lexer, "="))
        fail_at(range, "a definition starts with `let`\nwrite let %s = …", name);
    if (name == NULL &&
        (raw_peek(lexer) >= 0x80 || strchr("\"'/.[(", (int)raw_peek(lexer)) == NULL))
        lex_fail_expected(lexer, "a command (`help` lists them)");
    if (name == NULL || definition_find(call->session, name) != NULL || raw_sees(lexer, "{") ||
        raw_sees(lexer, "("))
        fail_at(range, "an expression needs a command before it\ntry list, find, draw or print");
    Names names = {0};
    for (size_t i = 0; i < commands_count; i++)
        PUSH(names, commands_table[i].name);
    const char *guess = did_you_mean(name, &names);
    fail_at(range, "unknown command `%.60s`%s", name,
            *guess != '\0' ? guess : "\n`help` lists the commands");
}

typedef struct {
    const Command *command;
    Call *call;
    Answer answer;
} Asking;

static void ask(void *context) {
    Asking *asking = context;
    asking->answer = asking->command->ask(asking->call);
}

Answer command_ask(const Command *command, Call *call) {
    Asking asking = {command, call, {0}};
    Fault fault;
    if (protect(ask, &asking, &fault))
        return asking.answer;
    if (fault_is_exhaustion(&fault))
        fail_as(fault.kind, "the question is undecided: %s", fault.message);
    fail_again(&fault);
}

void emit_answer(Output *out, const Answer *answer) {
    if (out->format == FORMAT_JSONL) {
        EMITF(out, "{\"answer\":%s", answer->yes ? "true" : "false");
        emit_bytes(out, answer->json.at, answer->json.count);
        emit(out, "}\n");
        return;
    }
    EMITF(out, "%s\n",
          styled(out, answer->yes ? STYLE_GOOD : STYLE_BAD, answer->yes ? "yes" : "no"));
    emit_report(out, &answer->evidence);
}

void command_perform(const Command *command, Call *call) {
    if (command->run != NULL) {
        command->run(call);
        return;
    }
    const Answer answer = command_ask(command, call);
    emit_answer(call->out, &answer);
    if (answer.hint != NULL)
        HINT(call->session, "%s", answer.hint);
}
