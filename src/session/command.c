#include "session/command.h"

#include "session/synonyms.h"

#include <string.h>

const Command *command_find(CommandTable commands, const char *name) {
    EACH (command, commands)
        if (text_equal(command->name, name) ||
            (command->alias != NULL && text_equal(command->alias, name)))
            return command;
    return NULL;
}

static bool starts_expression(Letter letter) {
    return letter < 0x80 && strchr("\"'/.[(", (int)letter) != NULL;
}

/* Says what the user most likely meant. `name` is the word at `range`, or NULL if none is there. */
static _Noreturn void refuse_command(Call *call, const char *name, Range range) {
    Lexer *lexer = &call->lexer;
    if (name != NULL && lex_sees(lexer, "="))
        fail_at(range, "a definition starts with `let`\nwrite let %s = …", name);
    if (name == NULL && !starts_expression(raw_peek(lexer)))
        lex_fail_expected(lexer, "a command (`help` lists them)");
    if (name == NULL || definition_find(&call->session->definitions, name) != NULL ||
        raw_sees(lexer, "{") || raw_sees(lexer, "("))
        fail_at(range, "an expression needs a command before it\ntry list, find, draw or print");
    Names names = {0};
    EACH (command, call->session->commands)
        PUSH(names, command->name);
    const char *guess = synonym_advice(name);
    if (*guess == '\0')
        guess = did_you_mean(name, &names);
    fail_at(range, "unknown command `%.60s`%s", name,
            *guess != '\0' ? guess : "\n`help` lists the commands");
}

const Command *command_parse(Call *call) {
    Lexer *lexer = &call->lexer;
    const size_t begin = lex_skip(lexer);
    const char *name = raw_name(lexer);
    if (name == NULL)
        refuse_command(call, NULL, lexer_here(lexer));
    const Command *command = command_find(call->session->commands, name);
    if (command == NULL)
        refuse_command(call, name, lexer_since(lexer, begin));
    return command;
}

typedef struct {
    Asker *ask;
    Call *call;
    Answer answer;
} Asking;

static void find_answer(void *data) {
    Asking *asking = data;
    asking->answer = asking->ask(asking->call);
}

Answer ask_question(Asker *ask, Call *call) {
    Asking asking = {.ask = ask, .call = call};
    Fault fault;
    if (protect(find_answer, &asking, &fault))
        return asking.answer;
    if (fault_is_exhaustion(&fault))
        fail_as(fault.kind, "the question is undecided: %s", fault.message);
    fail_again(&fault);
}

void command_perform(const Command *command, Call *call) {
    INVARIANT((command->run == NULL) != (command->ask == NULL));
    if (command->run != NULL) {
        call_conclude(call, command->run(call));
        return;
    }
    const Answer answer = ask_question(command->ask, call);
    call_conclude(call, (Result){.kind = RESULT_ANSWER, .answer = answer});
}
