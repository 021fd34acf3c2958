#include "interpreter/help.h"

#include "interpreter/topics.h"
#include "session/functions.h"
#include "session/synonyms.h"

#include <string.h>

enum { SUMMARY_COLUMN = 24, OVERVIEW_COLUMN = 13 };

static Names function_names(void) {
    Names names = {0};
    for (size_t i = 0; i < functions_count; i++)
        PUSH(names, functions_table[i].name);
    return names;
}

static Names topic_names(void) {
    Names names = {0};
    for (size_t i = 0; i < topics_count; i++)
        PUSH(names, topics_table[i].name);
    return names;
}

Names help_topics(CommandTable commands) {
    Names names = topic_names();
    EACH (command, commands)
        PUSH(names, command->name);
    for (size_t i = 0; i < functions_count; i++)
        PUSH(names, functions_table[i].name);
    for (size_t i = 0; i < settings_count; i++)
        PUSH(names, settings_table[i].name);
    return names;
}

const char *help_example(CommandTable commands, const char *word) {
    const Command *command = command_find(commands, word);
    if (command != NULL)
        return command->example;
    const Builtin *function = function_find(word);
    if (function != NULL)
        return function->example;
    const Topic *topic = topic_find(word);
    return topic != NULL ? topic->example : NULL;
}

/* Each line of the text, after `indent`. */
static void add_lines(Prose *prose, const char *indent, const char *text) {
    while (*text != '\0') {
        const int length = (int)strcspn(text, "\n");
        prose_line(prose, textf("%s%.*s", indent, length, text));
        text += length;
        if (*text == '\n')
            text++;
    }
}

static void add_group(Prose *prose, const char *group, Names names) {
    prose_entry(prose, group, text_join(names.at, names.count, " "), OVERVIEW_COLUMN);
}

static Prose overview(CommandTable commands) {
    Prose prose = {0};
    add_lines(&prose, "",
              "A spanner extracts every assignment of spans from a document. For a start:\n\n"
              "  doc \"Seller: John, ID75\"\n"
              "  find \"Seller: \" name{[^,]+} \",\"\n"
              "  draw min(x{\"a\"+})\n\n");
    /* The commands of a group stand together in the table. */
    for (size_t i = 0; i < commands.count;) {
        const char *group = commands.at[i].group;
        Names names = {0};
        for (; i < commands.count && text_equal(commands.at[i].group, group); i++)
            PUSH(names, commands.at[i].name);
        add_group(&prose, group, names);
    }
    add_group(&prose, "functions", function_names());
    add_group(&prose, "topics", topic_names());
    add_lines(&prose, "",
              "\n`help WORD` explains each of these, and `tutorial` teaches them. Tab completes.");
    return prose;
}

static void add_usage(Prose *prose, const char *usage, const char *summary, const char *details) {
    prose_lead_line(prose, STYLE_BOLD, usage, "");
    PUSH(*prose, {.kind = PASSAGE_PARAGRAPH, .lead = "  ", .text = summary, .column = 2});
    if (details != NULL) {
        prose_line(prose, "");
        prose_paragraph(prose, details);
    }
}

static void add_setting(Prose *prose, const Setting *setting) {
    const Names choices = setting_choices(setting);
    const Settings defaults = settings_default();
    const char *values =
        choices.count > 0 ? text_join(choices.at, choices.count, ", ") : setting->values;
    prose_entry(prose, textf("set %s", setting->name),
                textf("%s. Values: %s. Default: %s.", setting->summary, values,
                      setting_value(setting, &defaults)),
                SUMMARY_COLUMN);
}

static void add_topic(Prose *prose, const Topic *topic, CommandTable commands) {
    switch (topic->lists) {
    case LISTS_NOTHING:
        break;
    case LISTS_COMMANDS:
        EACH (command, commands)
            prose_entry(prose, command->usage, command->summary, SUMMARY_COLUMN);
        break;
    case LISTS_FUNCTIONS:
        for (size_t i = 0; i < functions_count; i++)
            prose_entry(prose, functions_table[i].usage, functions_table[i].summary,
                        SUMMARY_COLUMN);
        break;
    case LISTS_SETTINGS:
        for (size_t i = 0; i < settings_count; i++)
            add_setting(prose, &settings_table[i]);
        break;
    }
    add_lines(prose, "", topic->text);
}

/* False if nothing has this name. */
static bool add_explanation(Prose *prose, CommandTable commands, const char *word) {
    const Command *command = command_find(commands, word);
    const Builtin *function = function_find(word);
    const Topic *classes = topic_find("classes");
    if (command != NULL)
        add_usage(prose, command->usage, command->summary, command->details);
    else if (function != NULL)
        add_usage(prose, function->usage, function->summary, NULL);
    else if (topic_find(word) != NULL)
        add_topic(prose, topic_find(word), commands);
    else if (setting_find(word) != NULL)
        add_setting(prose, setting_find(word));
    else if (strstr(classes->text, textf("  %s  ", word)) != NULL)
        add_topic(prose, classes, commands);
    else
        return false;
    return true;
}

/* Explains a word, or else what it is called here. Returns the name of that page, or NULL. */
static const char *add_page(Prose *prose, CommandTable commands, const char *word) {
    if (add_explanation(prose, commands, word))
        return word;
    const Synonym *synonym = synonym_find(word);
    if (synonym == NULL)
        return NULL;
    prose_paragraph(prose, textf("%s: %s.", word, synonym->advice));
    prose_line(prose, "");
    const bool exists = add_explanation(prose, commands, synonym->page);
    INVARIANT(exists);
    return synonym->page;
}

/* In a phrase such as `state elimination` or `is minimal`, the last word that has a page tells
 * most.
 */
static const char *find_page(Prose *prose, CommandTable commands, Lexer *lexer, const char *first) {
    Names words = {0};
    for (const char *word = first; word != NULL; word = lex_name(lexer)) {
        PUSH(words, word);
        lex_accept(lexer, "-");
    }
    const char *page = NULL;
    while (page == NULL && words.count > 0)
        page = add_page(prose, commands, POP(words));
    return page;
}

Result run_help(Call *call) {
    const CommandTable commands = call->session->commands;
    if (lex_at_end(&call->lexer))
        return result_prose(overview(commands));
    const size_t begin = call->lexer.at;
    const char *word = lex_expect_name(&call->lexer, "a command, function, setting or topic");
    const Range range = lexer_since(&call->lexer, begin);
    Prose prose = {0};
    const char *page = find_page(&prose, commands, &call->lexer, word);
    if (page == NULL) {
        const Names names = help_topics(commands);
        fail_at(range, "there is no help on `%s`%s", word, did_you_mean(word, &names));
    }
    call_end(call);
    const char *example = help_example(commands, page);
    if (example != NULL) {
        add_lines(&prose, "", "\nFor example:");
        add_lines(&prose, "  ", example);
    }
    return result_prose(prose);
}
