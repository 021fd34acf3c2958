#include "repl/options.h"

#include "repl/arguments.h"

#include <stdlib.h>
#include <string.h>

/* ---- The usage ---- */

static const char *option_usage(const Setting *setting) {
    if (setting->kind == SETTING_SWITCH)
        return textf("--%s[=off]", setting->name);
    return textf("--%s %s", setting->name,
                 setting->kind == SETTING_CHOICE ? setting->values : "VALUE");
}

static void put_setting(Buffer *text, const Setting *setting) {
    enum { USAGE_WIDTH = 21 };
    const char *usage = option_usage(setting);
    if (strlen(usage) > USAGE_WIDTH)
        putf(text, "  %s\n  %*s %s\n", usage, USAGE_WIDTH, "", setting->summary);
    else
        putf(text, "  %-*s %s\n", USAGE_WIDTH, usage, setting->summary);
}

static Buffer usage_text(void) {
    Buffer text = {0};
    put(&text,
        "Usage: spanlab [OPTION]... [SCRIPT]            the REPL; or run SCRIPT or standard input\n"
        "       spanlab [OPTION]... -c COMMANDS         run commands; may be repeated\n"
        "       spanlab [OPTION]... -P REGEX [FILE]...  the matches and groups that PCRE gives\n"
        "       spanlab [OPTION]... -e REGEX [FILE]...  all matches, overlapping ones too\n"
        "       spanlab [OPTION]... -x EXPR [FILE]...   the mappings of EXPR on each whole file\n"
        "       spanlab [OPTION]... --grade SHEET FILE...  the marks of a class\n"
        "       spanlab --handout SHEET                 the sheet without its model answers\n"
        "A REPL and visualiser for document spanners: regexes, automata and rules that\n"
        "extract every assignment of spans from a text.\n\n"
        "  -d, --document FILE   load a document first\n"
        "  -i, --include SCRIPT  run a script first\n"
        "      --grok PATTERN    in place of -P: grok's fields on each line; see --patterns\n"
        "      --first           with -P, only the first match of each file or line\n"
        "      --count           with -P, -e or -x, print only the number of mappings\n"
        "      --max N           stop after N mappings\n"
        "      --time            with -P, -e or -x, tell where the time went\n"
        "      --no-startup      do not read the REPL's start-up file\n"
        "  -h, --help            show this\n"
        "  -V, --version         show the version\n\nSettings:\n");
    for (size_t i = 0; i < settings_count; i++)
        put_setting(&text, &settings_table[i]);
    put(&text, "\nExit status: 0; 1 if an assert failed or a search found nothing; 2 on an error.\n"
               "In the REPL, type `tutorial` or `help`. See also spanlab(1) and spanlab(7).\n");
    return text;
}

/* ---- What each option does ---- */

/* An option as it was given, and what it changes. */
typedef struct {
    Session *session;
    Options *options;
    const OptionName *option;
    const char *value;
} Given;

static void set_once(const char **field, const Given *given) {
    if (*field != NULL && given->option->letter != 0)
        fail("-%c may be given only once", given->option->letter);
    if (*field != NULL)
        fail("--%s may be given only once", given->option->name);
    *field = given->value;
}

static void set_filter(const Given *given, FilterKind kind) {
    static const char *const spellings[] = {[FILTER_REGEX] = "-e",
                                            [FILTER_EXPRESSION] = "-x",
                                            [FILTER_PCRE] = "-P",
                                            [FILTER_GROK] = "--grok"};
    FilterRequest *filter = &given->options->filter;
    if (filter->kind != NO_FILTER && filter->kind != kind)
        fail("give %s or %s, not both", spellings[MIN(filter->kind, kind)],
             spellings[MAX(filter->kind, kind)]);
    filter->kind = kind;
    set_once(&filter->pattern, given);
}

static void answer(const Given *given, Buffer text) {
    session_present(given->session, (Result){.kind = RESULT_CODE, .text = text});
    given->options->answered = true;
}

static void take_command(const Given *given) {
    PUSH(given->options->commands, given->value);
}

static void take_regex(const Given *given) {
    set_filter(given, FILTER_REGEX);
}

static void take_expression(const Given *given) {
    set_filter(given, FILTER_EXPRESSION);
}

static void take_pcre(const Given *given) {
    set_filter(given, FILTER_PCRE);
}

static void take_grok(const Given *given) {
    set_filter(given, FILTER_GROK);
}

static void take_first(const Given *given) {
    given->options->filter.first = true;
}

static void take_document(const Given *given) {
    set_once(&given->options->document, given);
}

static void take_include(const Given *given) {
    PUSH(given->options->preludes, given->value);
}

static void take_count(const Given *given) {
    given->options->filter.counts = true;
}

static void take_max(const Given *given) {
    const char *text = given->value;
    if (*text == '\0' || text[strspn(text, "0123456789")] != '\0')
        fail("--max takes a number, not `%s`", utf8_repair(text));
    /* UINT64_MAX would mean that the option was not given. */
    given->session->most_rows = MIN(strtoull(text, NULL, 10), UINT64_MAX - 1);
}

static void take_time(const Given *given) {
    given->options->filter.times = true;
}

static void take_no_startup(const Given *given) {
    given->options->no_startup = true;
}

static void take_grade(const Given *given) {
    set_once(&given->options->graded_sheet, given);
}

static void take_handout(const Given *given) {
    set_once(&given->options->handout_sheet, given);
}

static void take_help(const Given *given) {
    answer(given, usage_text());
}

static void take_version(const Given *given) {
    Buffer text = {0};
    put(&text, "spanlab " PACKAGE_VERSION "\n");
    answer(given, text);
}

static void take_setting(const Given *given) {
    setting_assign(setting_find(given->option->name), &given->session->settings,
                   utf8_repair(given->value), NOWHERE);
}

/* Besides these, each setting is an option. */
static const struct {
    OptionName name;
    void (*take)(const Given *given);
} plain_options[] = {
    {{.name = "command", .letter = 'c', .takes = TAKES_VALUE}, take_command},
    {{.name = "regex", .letter = 'e', .takes = TAKES_VALUE}, take_regex},
    {{.name = "expression", .letter = 'x', .takes = TAKES_VALUE}, take_expression},
    {{.name = "pcre", .letter = 'P', .takes = TAKES_VALUE}, take_pcre},
    {{.name = "grok", .takes = TAKES_VALUE}, take_grok},
    {{.name = "first"}, take_first},
    {{.name = "document", .letter = 'd', .takes = TAKES_VALUE}, take_document},
    {{.name = "include", .letter = 'i', .takes = TAKES_VALUE}, take_include},
    {{.name = "count"}, take_count},
    {{.name = "max", .takes = TAKES_VALUE}, take_max},
    {{.name = "time"}, take_time},
    {{.name = "no-startup"}, take_no_startup},
    {{.name = "grade", .takes = TAKES_VALUE}, take_grade},
    {{.name = "handout", .takes = TAKES_VALUE}, take_handout},
    {{.name = "help", .letter = 'h'}, take_help},
    {{.name = "version", .letter = 'V'}, take_version},
};

/* ---- Reading them ---- */

/* The options of version 1.0. Scripts abbreviate them, so no later option may make that ambiguous.
 */
static const char senior_options[] =
    " command regex expression document include count max time no-startup help version format"
    " offsets page lines sort engine encoding raw memory timeout threads color pictures fold"
    " subsets ";

/* The plain options in their order, and then the settings. */
static OptionNames all_options(void) {
    OptionNames known = {0};
    for (size_t i = 0; i < COUNT_OF(plain_options); i++)
        PUSH(known, plain_options[i].name);
    for (size_t i = 0; i < settings_count; i++) {
        const Setting *setting = &settings_table[i];
        PUSH(known, {.name = setting->name,
                     .takes = setting->kind == SETTING_SWITCH ? TAKES_SWITCH : TAKES_VALUE});
    }
    EACH (option, known)
        option->is_senior = strstr(senior_options, textf(" %s ", option->name)) != NULL;
    return known;
}

static void check_sheet_options(const Options *options) {
    const bool grades = options->graded_sheet != NULL;
    const bool has_other_work = options->filter.kind != NO_FILTER || options->commands.count > 0 ||
                                options->preludes.count > 0 || options->document != NULL ||
                                options->filter.counts || options->filter.times ||
                                options->filter.first || (grades && options->handout_sheet != NULL);
    if (has_other_work)
        fail("%s goes with settings alone\nthe sheet itself can define names and source scripts",
             grades ? "--grade" : "--handout");
    if (grades && options->operands.count == 0)
        fail("--grade needs the files to grade\nwrite --grade SHEET FILE...");
    if (!grades && options->operands.count > 0)
        fail("unexpected argument %s\n--handout prints the sheet; send that to a file with >",
             LAST(options->operands));
}

static void check_combination(const Options *options) {
    if (options->graded_sheet != NULL || options->handout_sheet != NULL) {
        check_sheet_options(options);
        return;
    }
    const FilterKind kind = options->filter.kind;
    if (options->filter.first && kind != FILTER_PCRE && kind != FILTER_GROK)
        fail("--first goes with -P\nin an expression, write first(E); --max 1 stops after one "
             "mapping");
    if (kind != NO_FILTER)
        return;
    if (options->filter.counts || options->filter.times)
        fail("--count and --time go with -e or -x, or with -P or --grok\nin a script, use the "
             "commands `count` and "
             "`time`");
    const size_t most_scripts = options->commands.count > 0 ? 0 : 1;
    if (options->operands.count > most_scripts)
        fail(
            "unexpected argument %s\n-d FILE loads a document, and -i SCRIPT runs a script first%s",
            LAST(options->operands),
            most_scripts == 0 ? "" : "\nto search files as grep does, put -P before the regex");
}

Options parse_options(Session *session, char *const *command_line) {
    const OptionNames known = all_options();
    Arguments arguments = {.known = &known, .rest = command_line};
    Options options = {0};
    bool chose_lines = false;
    for (Argument argument; arguments_next(&arguments, &argument);) {
        if (argument.option == NULL) {
            PUSH(options.operands, argument.value);
            continue;
        }
        const Given given = {session, &options, argument.option, argument.value};
        const size_t place = (size_t)(argument.option - known.at);
        if (place < COUNT_OF(plain_options))
            plain_options[place].take(&given);
        else
            take_setting(&given);
        if (options.answered)
            return options;
        chose_lines |= text_equal(argument.option->name, "lines");
    }
    if (options.filter.kind == FILTER_GROK && !chose_lines)
        session->settings.lines = true;
    options.filter.files = options.operands;
    check_combination(&options);
    return options;
}
