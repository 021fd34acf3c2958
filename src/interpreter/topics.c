#include "interpreter/topics.h"

#include "base/buffer.h"

const Topic topics_table[] = {
    {.name = "expressions",
     .text =
         "  \"abc\"  'raw\\text'   a word; \"\" or ε is the empty one\n"
         "  .  [a-z]  [^,\\n]    any letter; a class\n"
         "  x{E}                capture the span that E matches in the variable x\n"
         "  E F    E | F        concatenation; union\n"
         "  E*  E+  E?  E{2,5}  repetition\n"
         "  name   f(E)         a definition; a function (help functions)\n"
         "  /regex/flags        a regex in the usual syntax (help regex)\n"
         "White space means nothing. A span (i,j) runs from before letter i to before letter j,\n"
         "counting from 1. A match that would assign a variable twice does not count.\n",
     .example = "doc \"a=1\"\nlist key{[a-z]+} (\"=\" value{.*})?"},
    {.name = "regex",
     .text = "Between slashes goes the syntax of PCRE, Python, Rust, JavaScript and REmatch.\n"
             "  (?<x>…)  (?P<x>…)  !x{…}   capture; plain brackets only group\n"
             "  \\d \\w \\s  \\p{L}  [[:alpha:]]   classes; \\d \\w \\s are ASCII unless flag u is "
             "given\n"
             "  ^ $ \\A \\z \\Z \\b \\B         assertions\n"
             "  (?=…) (?!…) (?<=…) (?<!…)  look-around; also (?>…) and *+, which are atomic\n"
             "  /…/i  m  s  u  x           flags; s is on, so . matches a newline unless (?-s)\n"
             "Every way to match is a result, so end a capture with \\b or a delimiter. For the "
             "matches\n"
             "that PCRE, Python or grok would give, see help engines. For back-references, see "
             "help same.\n",
     .example = "doc \"ab 12\"\nfind /\\b(?<n>\\d+)\\b/"},
    {.name = "engines",
     .text =
         "To debug a regex that runs elsewhere, have it read as that engine reads it:\n"
         "  pcre(/…/)  pcre('…')   PCRE, and mostly Python, PHP, Java and JavaScript\n"
         "  ruby('…')              Fluentd and Fluent Bit\n"
         "  grok('%{IP:client}')   Logstash; set patterns \"PATH\" names its definitions\n"
         "Each has all the ways to match. first(E) keeps the one that the engine returns, and\n"
         "each(E) its successive matches. In a shell, spanlab -P REGEX FILE lists those, and\n"
         "--grok PATTERN the fields of each line. `why`, `debug` and `equiv` take all of them.\n"
         "A name such as [http][version] goes in backquotes, except inside the regex.\n",
     .example = "doc \"a=1 b=2 \"\nlist each(pcre('(\\w+)=(.*?) '))"},
    {.name = "automata",
     .text =
         "automaton(…) takes `start`, `final` and transitions, between newlines or semicolons.\n"
         "A label is a letter, a word, a class, `.`, \"\" for ε, `open x`, `close x`, or a set of\n"
         "operations such as {close x, open y}. A run opens a variable once at most; one that it\n"
         "never closes is unassigned. In stack_automaton(…), a bare `close` closes the variable\n"
         "opened last. `help course` has DFAs, NFAs and JFLAP.\n",
     .example = "doc \"aa\"\nlist automaton(start p; final r\n  p -> q : open x\n  q -> q : "
                "\"a\"\n  q -> r : "
                "close x)"},
    {.name = "course",
     .text = "Without variables, a spanner is a regular language.\n"
             "  set alphabet \"ab\"          what Σ is; at first, all of Unicode\n"
             "  textbook('(a+b)*abb')      an expression in which + is union\n"
             "  automaton(…)               an NFA or a DFA (help automata)\n"
             "  import(\"x.jff\")            one from JFLAP; draw E > \"x.jff\" goes back\n"
             "  show E    draw E           its table; its picture\n"
             "  eval E, \"abb\"              is this word accepted? also why and debug\n"
             "  words E   sat E            the first words; is there any?\n"
             "  equiv E, F                 also contained; each gives a counterexample\n"
             "  is deterministic E         also complete and minimal\n"
             "  thompson noeps det min complete formula       conversions\n"
             "  E | F  intersect complement minus reverse     closure properties\n"
             "  steps det(E)               a construction, a step at a time\n",
     .example = "set alphabet \"ab\"\nlet r = textbook('(a+b)*abb')\nwords r, 3\nsteps det(r)"},
    {.name = "rules",
     .text =
         "In rule(E & x: F & …), E applies to the document and F to the span of x, once a formula\n"
         "that applies has assigned x. A bare name is a variable, x{.*}; write $name for a\n"
         "definition. Rules may be cyclic and may constrain a variable twice. r | s is a union.\n",
     .example = "doc \"aaaaa\"\nlist rule(x & x: \"a\" y \"aa\" & x: \"aa\" z \"a\")"},
    {.name = "classes",
     .text = "  formula  automaton  stack  rules   the kinds\n"
             "  functional      every match assigns each variable exactly once, by its syntax\n"
             "  sequential      no variable is reused, or left open\n"
             "  span_regex      every capture is x{.*}\n"
             "  deterministic   no ε, and one transition at most for each letter or operation\n"
             "  complete        every state has a transition on each letter of the alphabet\n"
             "  minimal         deterministic, and no smaller one is equal; one sink is allowed\n"
             "  hierarchical    no two spans of a mapping overlap without nesting\n"
             "  relational      all mappings assign the same variables\n"
             "  point_disjoint  no two spans of a mapping share an end point\n"
             "  unambiguous     no document has two mappings\n"
             "  simple          a rule constrains each variable once at most\n"
             "  dag_like  tree_like   the graph of a simple rule has no cycle; is a tree\n",
     .example = "is hierarchical join(x{\"ab\"} \"c\", \"a\" y{\"bc\"})"},
    {.name = "lessons",
     .text =
         "A lesson or exercise sheet is a text file, started with tutorial \"path\":\n"
         "  = Title\n"
         "  Paragraphs of text. Indented lines are shown as they are, and # starts a comment "
         "line.\n"
         "  > doc \"a command, which is shown and run\"\n"
         "  task: What the student is to write.\n"
         "  answer: x{\"the model answer, which is checked by equivalence\"}\n"
         "  require: sequential, by_hand\n"
         "  name: what_to_define\n"
         "  points: 2\n"
         "  accept: \"an example\", \"another\"\n"
         "  reject: \"\"\n"
         "  hint: Any number of hints.\n"
         "All after `answer` is optional. `require` names classes; by_hand forbids constructions.\n"
         "More text and tasks may follow. A command or answer goes on over indented lines.\n"},
    {.name = "grading",
     .text =
         "One sheet (help lessons) serves practice, hand-in and grading:\n"
         "  spanlab --handout SHEET > handout   drops the model answers\n"
         "  tutorial \"handout\"                  checks the requirements and the examples\n"
         "  handin \"me.span\"                    writes a student's answers\n"
         "  spanlab --grade SHEET FILE…         gives the marks; add --format csv for rows\n"
         "Each task is graded on its own, by equivalence, in a session that can use no file.\n"},
    {.name = "commands",
     .lists = LISTS_COMMANDS,
     .text = "`> \"path\"` after a command sends its output to a file; .csv and .jsonl set the "
             "format.\n"},
    {.name = "functions", .lists = LISTS_FUNCTIONS, .text = ""},
    {.name = "settings",
     .lists = LISTS_SETTINGS,
     .text = "Each is also an option: --format csv, --lines.\n"},
};
const size_t topics_count = COUNT_OF(topics_table);

const Topic *topic_find(const char *name) {
    for (size_t i = 0; i < topics_count; i++)
        if (text_equal(topics_table[i].name, name))
            return &topics_table[i];
    return NULL;
}
