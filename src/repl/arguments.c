#include "repl/arguments.h"

#include "text/utf8.h"

#include <string.h>

/* Those that start with `prefix`, each with its dashes. */
static Names spellings(const OptionNames *known, const char *prefix) {
    Names names = {0};
    EACH (option, *known)
        if (text_starts_with(option->name, prefix))
            PUSH(names, textf("--%s", option->name));
    return names;
}

static _Noreturn void fail_unknown(const OptionNames *known, const char *written) {
    const Names names = spellings(known, "");
    const char *guess = did_you_mean(written, &names);
    fail("unknown option %s%s", utf8_repair(written),
         *guess != '\0' ? guess : "\nspanlab --help lists them");
}

static const OptionName *option_named(const OptionNames *known, const char *name) {
    const OptionName *best = NULL;
    bool is_ambiguous = false;
    EACH (option, *known) {
        if (text_equal(option->name, name))
            return option;
        if (*name == '\0' || !text_starts_with(option->name, name))
            continue;
        if (best == NULL || (option->is_senior && !best->is_senior)) {
            best = option;
            is_ambiguous = false;
        } else if (option->is_senior == best->is_senior) {
            is_ambiguous = true;
        }
    }
    if (best == NULL)
        fail_unknown(known, textf("--%s", name));
    if (is_ambiguous) {
        const Names names = spellings(known, name);
        fail("the option --%s is ambiguous\nit could be %s", name,
             text_join(names.at, names.count, ", "));
    }
    return best;
}

static const char *next_as_value(Arguments *arguments, const char *written) {
    if (*arguments->rest == NULL)
        fail("the option %s needs a value", written);
    return *arguments->rest++;
}

static const char *switch_value(Arguments *arguments) {
    const char *next = *arguments->rest;
    if (next != NULL && (text_equal(next, "on") || text_equal(next, "off")))
        return *arguments->rest++;
    return "on";
}

/* `text` is what follows the two dashes. */
static Argument read_long_option(Arguments *arguments, const char *text) {
    const size_t length = strcspn(text, "=");
    const OptionName *option = option_named(arguments->known, text_copy(text, length));
    Argument argument = {.option = option};
    if (text[length] == '=') {
        if (option->takes == TAKES_NOTHING)
            fail("the option --%s takes no value", option->name);
        argument.value = text + length + 1;
    } else if (option->takes == TAKES_VALUE) {
        argument.value = next_as_value(arguments, textf("--%s", option->name));
    } else if (option->takes == TAKES_SWITCH) {
        argument.value = switch_value(arguments);
    }
    return argument;
}

static const OptionName *option_lettered(const OptionNames *known, const char *letters) {
    EACH (option, *known)
        if (option->letter == letters[0])
            return option;
    const char *text = utf8_repair(letters);
    fail_unknown(known, textf("-%.*s", (int)utf8_length((uint8_t)text[0]), text));
}

static Argument read_short_option(Arguments *arguments) {
    const OptionName *option = option_lettered(arguments->known, arguments->letters);
    const char *after = arguments->letters[1] != '\0' ? arguments->letters + 1 : NULL;
    if (option->takes == TAKES_NOTHING) {
        arguments->letters = after;
        return (Argument){.option = option};
    }
    arguments->letters = NULL;
    if (after != NULL)
        return (Argument){.option = option, .value = after};
    return (Argument){.option = option,
                      .value = next_as_value(arguments, textf("-%c", option->letter))};
}

bool arguments_next(Arguments *arguments, Argument *argument) {
    if (arguments->letters != NULL) {
        *argument = read_short_option(arguments);
        return true;
    }
    if (*arguments->rest == NULL)
        return false;
    const char *text = *arguments->rest++;
    if (arguments->only_operands || text[0] != '-' || text_equal(text, "-")) {
        *argument = (Argument){.value = text};
    } else if (text_equal(text, "--")) {
        arguments->only_operands = true;
        return arguments_next(arguments, argument);
    } else if (text[1] == '-') {
        *argument = read_long_option(arguments, text + strlen("--"));
    } else {
        arguments->letters = text + strlen("-");
        *argument = read_short_option(arguments);
    }
    return true;
}
