#include "tutor/objection.h"

#include "automaton/classical.h"
#include "command/questions.h"
#include "debug/subject.h"
#include "session/listers.h"
#include "text/spelling.h"

enum { DOCUMENT_WIDTH = 200 };

Objection requirement_objection(const LessonTask *task, const Spanner *answer,
                                const char *construction, const Settings *settings) {
    if (task->by_hand && construction != NULL)
        return (Objection){.kind = OBJECTION_CONSTRUCTION, .construction = construction};
    EACH (required, task->classes) {
        const Verdict verdict = class_verdict_over(answer, *required, settings_alphabet(settings));
        const Answer reason = verdict_answer(verdict, settings->offsets);
        if (!reason.yes)
            return (Objection){.kind = OBJECTION_CLASS, .required = *required, .reason = reason};
    }
    return (Objection){.kind = NO_OBJECTION};
}

const Example *failed_example(const LessonTask *task, const Spanner *spanner) {
    if (task->examples.count == 0)
        return NULL;
    Lister *lister = spanner_lister(spanner, (EngineOptions){.threads = 1});
    EACH (example, task->examples) {
        const Scratch scratch = scratch_begin();
        Cursor *cursor = lister->open(lister, (Input){.text = example->document});
        const bool accepted = cursor->next(cursor) != NULL;
        scratch_end(scratch);
        if (accepted != example->accepted)
            return example;
    }
    return NULL;
}

Objection mapping_objection(const LessonTask *task, const Automaton *model, const Spanner *answer,
                            const Settings *settings) {
    if (model == NULL) {
        const Example *example = failed_example(task, answer);
        return (Objection){.kind = example != NULL ? OBJECTION_EXAMPLE : NO_OBJECTION,
                           .example = example};
    }
    const CharSet *alphabet = settings_alphabet(settings);
    const Witness *witness =
        difference_witness(automaton_within(spanner_compiled(answer), alphabet),
                           automaton_within(model, alphabet), true);
    return (Objection){.kind = witness != NULL ? OBJECTION_DIFFERS : NO_OBJECTION,
                       .witness = witness};
}

static const char *document_text(const Text *document) {
    Buffer text = {0};
    put_quoted_briefly(&text, document->bytes, (size_t)document->end, DOCUMENT_WIDTH);
    return buffer_text(&text);
}

static const char *difference_text(const Witness *witness, Offsets offsets) {
    const char *side = witness->in_right ? "the model" : "the answer";
    const char *other = witness->in_right ? "the answer" : "the model";
    const char *document = document_text(witness->document);
    if (variables_count(witness->variables) == 0)
        return textf("%s accepts %s, and %s does not", side, document, other);
    return textf("on %s %s has %s, and %s does not", document, side,
                 mapping_text(witness->document, witness->variables, witness->mapping, offsets),
                 other);
}

static const char *class_text(const Objection *objection) {
    const Report *evidence = &objection->reason.evidence;
    const char *demand = textf("the task requires `%s`", class_name(objection->required));
    if (evidence->count == 0 || evidence->at[0].kind != BLOCK_TEXT)
        return demand;
    return textf("%s, but %s", demand, evidence->at[0].text);
}

const char *objection_text(const Objection *objection, Offsets offsets) {
    switch (objection->kind) {
    case OBJECTION_DIFFERS:
        return difference_text(objection->witness, offsets);
    case OBJECTION_EXAMPLE:
        return textf(objection->example->accepted ? "the answer must accept %s, and does not"
                                                  : "the answer must reject %s, and does not",
                     document_text(objection->example->document));
    case OBJECTION_CLASS:
        return class_text(objection);
    case OBJECTION_CONSTRUCTION:
        return textf("the task requires `by_hand`, but %s made this answer",
                     objection->construction);
    case NO_OBJECTION:
        break;
    }
    return "";
}
