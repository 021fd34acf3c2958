#include "repl/options.h"

#include <getopt.h>
#include <stdlib.h>
#include <string.h>

/* What getopt_long() returns where it has no letter. The settings follow the last, in their order.
 */
enum {
    OPERAND = 1,
    OPTION_COUNT = 256,
    OPTION_MAX,
    OPTION_TIME,
    OPTION_NO_STARTUP,
    OPTION_SETTING
};

static const struct option plain_options[] = {{"command", required_argument, NULL, 'c'},
                                              {"regex", required_argument, NULL, 'e'},
                                              {"expression", required_argument, NULL, 'x'},
                                              {"document", required_argument, NULL, 'd'},
                                              {"include", required_argument, NULL, 'i'},
                                              {"count", no_argument, NULL, OPTION_COUNT},
                                              {"max", required_argument, NULL, OPTION_MAX},
                                              {"time", no_argument, NULL, OPTION_TIME},
                                              {"no-startup", no_argument, NULL, OPTION_NO_STARTUP},
                                              {"help", no_argument, NULL, 'h'},
                                              {"version", no_argument, NULL, 'V'}};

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
        "       spanlab [OPTION]... -e REGEX [FILE]...  all matches of REGEX in each file\n"
        "       spanlab [OPTION]... -x EXPR [FILE]...   the mappings of EXPR on each whole file\n"
        "A REPL and visualiser for document spanners: regexes, automata and rules that\n"
        "extract every assignment of spans from a text.\n\n"
        "  -d, --document FILE   load a document first\n"
        "  -i, --include SCRIPT  run a script first\n"
        "      --count           with -e or -x, print only the number of mappings\n"
        "      --max N           stop after N mappings\n"
        "      --time            with -e or -x, tell where the time went\n"
        "      --no-startup      do not read the REPL's start-up file\n"
        "  -h, --help            show this\n"
        "  -V, --version         show the version\n\nSettings:\n");
    for (size_t i = 0; i < settings_count; i++)
        put_setting(&text, &settings_table[i]);
    put(&text, "\nExit status: 0; 1 if an assert failed or -e or -x found nothing; 2 on an error.\n"
               "In the REPL, type `tutorial` or `help`. See also spanlab(1) and spanlab(7).\n");
    return text;
}

static const struct option *all_options(void) {
    struct option *options = NEW_ARRAY(struct option, COUNT_OF(plain_options) + settings_count + 1);
    memcpy(options, plain_options, sizeof plain_options);
    for (size_t i = 0; i < settings_count; i++)
        options[COUNT_OF(plain_options) + i] = (struct option){
            settings_table[i].name,
            settings_table[i].kind == SETTING_SWITCH ? optional_argument : required_argument, NULL,
            OPTION_SETTING + (int)i};
    return options;
}

static _Noreturn void refuse_option(const struct option *options, int code, const char *argument) {
    const char *name = text_starts_with(argument, "--")
                           ? text_copy(argument, strcspn(argument, "="))
                           : textf("-%c", optopt);
    Names names = {0};
    bool known = false;
    for (; options->name != NULL; options++) {
        PUSH(names, textf("--%s", options->name));
        known |= text_equal(LAST(names), name);
    }
    if (code == ':' || known)
        fail(code == ':' ? "the option %s needs a value" : "the option %s takes no value", name);
    const char *guess = did_you_mean(name, &names);
    fail("unknown option %s%s", name, *guess != '\0' ? guess : "\nspanlab --help lists them");
}

static void set_once(const char **field, const char *option) {
    if (*field != NULL)
        fail("%s may be given only once", option);
    *field = optarg;
}

static void apply_setting(Session *session, const Setting *setting, int argc, char **argv) {
    const char *value = optarg;
    if (value == NULL) { /* a switch, whose value may be the next argument */
        const char *next = optind < argc ? argv[optind] : "";
        value = text_equal(next, "on") || text_equal(next, "off") ? argv[optind++] : "on";
    }
    setting_assign(setting, &session->settings, utf8_repair(value), NOWHERE);
}

static uint64_t parse_max(const char *text) {
    if (*text == '\0' || text[strspn(text, "0123456789")] != '\0')
        fail("--max takes a number, not `%s`", text);
    return MIN(strtoull(text, NULL, 10), UINT64_MAX - 1);
}

static void set_filter(FilterRequest *filter, FilterKind kind, const char *option) {
    if (filter->kind != NO_FILTER && filter->kind != kind)
        fail("give -e or -x, not both");
    filter->kind = kind;
    set_once(&filter->pattern, option);
}

static void check_combination(const Options *options) {
    if (options->filter.kind != NO_FILTER)
        return;
    if (options->filter.counts || options->filter.times)
        fail("--count and --time go with -e or -x\nin a script, use the commands `count` and "
             "`time`");
    const size_t most_scripts = options->commands.count > 0 ? 0 : 1;
    if (options->operands.count > most_scripts)
        fail("unexpected argument %s\n-d FILE loads a document, and -i SCRIPT runs a script first",
             LAST(options->operands));
}

static void answer(Session *session, Options *options, Buffer text) {
    session_present(session, (Result){.kind = RESULT_CODE, .text = text});
    options->answered = true;
}

static Buffer version_text(void) {
    Buffer text = {0};
    put(&text, "spanlab " PACKAGE_VERSION "\n");
    return text;
}

/* Takes what getopt_long() has returned, with its `optarg`. False if that is no plain option. */
static bool apply_option(Session *session, Options *options, int code) {
    switch (code) {
    case OPERAND:
        PUSH(options->operands, optarg);
        return true;
    case 'c':
        PUSH(options->commands, optarg);
        return true;
    case 'i':
        PUSH(options->preludes, optarg);
        return true;
    case 'd':
        set_once(&options->document, "-d");
        return true;
    case 'e':
        set_filter(&options->filter, FILTER_REGEX, "-e");
        return true;
    case 'x':
        set_filter(&options->filter, FILTER_EXPRESSION, "-x");
        return true;
    case OPTION_COUNT:
        options->filter.counts = true;
        return true;
    case OPTION_TIME:
        options->filter.times = true;
        return true;
    case OPTION_NO_STARTUP:
        options->no_startup = true;
        return true;
    case OPTION_MAX:
        session->most_rows = parse_max(optarg);
        return true;
    case 'h':
        answer(session, options, usage_text());
        return true;
    case 'V':
        answer(session, options, version_text());
        return true;
    default:
        return false;
    }
}

Options parse_options(Session *session, int argc, char **argv) {
    /* The `-` keeps operands in their place, and the `:` tells a missing value from a wrong name.
     */
    static const char letters[] = "-:c:e:x:d:i:hV";
    const struct option *known = all_options();
    Options options = {0};
    opterr = 0;
    optind = 0; /* the options are read again after the start-up file */
    for (int code; (code = getopt_long(argc, argv, letters, known, NULL)) != -1;) {
        if (code >= OPTION_SETTING)
            apply_setting(session, &settings_table[code - OPTION_SETTING], argc, argv);
        else if (!apply_option(session, &options, code))
            refuse_option(known, code, argv[optind - 1]);
        if (options.answered)
            return options;
    }
    while (optind < argc) /* after `--` */
        PUSH(options.operands, argv[optind++]);
    options.filter.files = options.operands;
    check_combination(&options);
    return options;
}
