/* What the tutorial shares with the questions. */
#ifndef SPANLAB_COMMAND_QUESTIONS_H
#define SPANLAB_COMMAND_QUESTIONS_H

#include "analysis/classes.h"
#include "command/commands.h"

/* Adds a witness to the evidence and to the JSON. */
void answer_add_witness(Answer *answer, const Witness *witness, Offsets offsets);
Answer class_answer(const Spanner *spanner, SpannerClass class, Offsets offsets);
/* Reads the name of a class. */
SpannerClass parse_class_name(Lexer *lexer);

#endif
