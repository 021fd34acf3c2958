#include "repl/options.h"

#include <getopt.h>
#include <stdlib.h>
#include <string.h>

enum { OPTION_COUNT = 256, OPTION_MAX, OPTION_TIME, OPTION_NO_STARTUP, OPTION_SETTING };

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

static void emit_usage(Output *out) {
    emit(
        out,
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
    for (const Setting *setting = settings_table; setting < settings_table + settings_count;
         setting++) {
        const char *value = setting_is_switch(setting)
                                ? "[=off]"
                                : textf(" %s", setting->parse == NULL ? setting->values : "VALUE");
        const char *option = textf("--%s%s", setting->name, value);
        EMITF(out, strlen(option) > 21 ? "  %s\n                        %s\n" : "  %-21s %s\n",
              option, setting->summary);
    }
    emit(out, "\nExit status: 0; 1 if an assert failed or -e or -x found nothing; 2 on an error.\n"
              "In the REPL, type `tutorial` or `help`. See also spanlab(1) and spanlab(7).\n");
}

static const struct option *all_options(void) {
    struct option *options = NEW_ARRAY(struct option, COUNT_OF(plain_options) + settings_count + 1);
    memcpy(options, plain_options, sizeof plain_options);
    for (size_t i = 0; i < settings_count; i++)
        options[COUNT_OF(plain_options) + i] = (struct option){
            settings_table[i].name,
            setting_is_switch(&settings_table[i]) ? optional_argument : required_argument, NULL,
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
    if (value == NULL)
        value = optind < argc && (text_equal(argv[optind], "on") || text_equal(argv[optind], "off"))
                    ? argv[optind++]
                    : "on";
    setting_assign(setting, &session->settings, utf8_repair(value), NOWHERE);
}

static uint64_t parse_max(const char *text) {
    if (*text == '\0' || text[strspn(text, "0123456789")] != '\0')
        fail("--max takes a number, not `%s`", text);
    return MIN(strtoull(text, NULL, 10), UINT64_MAX - 1);
}

static void check_combination(const Options *options) {
    const bool filters = options->regex != NULL || options->expression != NULL;
    if (options->regex != NULL && options->expression != NULL)
        fail("give -e or -x, not both");
    if (!filters && (options->count || options->time))
        fail("--count and --time go with -e or -x\nin a script, use the commands `count` and "
             "`time`");
    if (!filters && options->operands.count > (options->commands.count > 0 ? 0 : 1))
        fail("unexpected argument %s\n-d FILE loads a document, and -i SCRIPT runs a script first",
             LAST(options->operands));
}

Options parse_options(Session *session, int argc, char **argv) {
    const struct option *known = all_options();
    Options options = {0};
    opterr = optind = 0;
    for (int code; !options.answered &&
                   (code = getopt_long(argc, argv, "-:c:e:x:d:i:hV", known, NULL)) != -1;)
        switch (code) {
        case 1:
        case 'c':
        case 'i':
            PUSH(*(code == 1     ? &options.operands
                   : code == 'c' ? &options.commands
                                 : &options.preludes),
                 optarg);
            break;
        case 'e':
        case 'x':
        case 'd':
            set_once(code == 'e'   ? &options.regex
                     : code == 'x' ? &options.expression
                                   : &options.document,
                     textf("-%c", code));
            break;
        case OPTION_COUNT:
        case OPTION_TIME:
        case OPTION_NO_STARTUP:
            *(code == OPTION_COUNT  ? &options.count
              : code == OPTION_TIME ? &options.time
                                    : &options.no_startup) = true;
            break;
        case OPTION_MAX:
            session->most_rows = parse_max(optarg);
            break;
        case 'h':
            emit_usage(session->out);
            options.answered = true;
            break;
        case 'V':
            emit(session->out, "spanlab " PACKAGE_VERSION "\n");
            options.answered = true;
            break;
        default:
            if (code < OPTION_SETTING)
                refuse_option(known, code, argv[optind - 1]);
            apply_setting(session, &settings_table[code - OPTION_SETTING], argc, argv);
        }
    while (!options.answered && optind < argc)
        PUSH(options.operands, argv[optind++]);
    if (!options.answered)
        check_combination(&options);
    return options;
}
