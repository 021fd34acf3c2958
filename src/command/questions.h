/* The questions about all documents (section 6), and the answers that the tutorial shares. */
#ifndef SPANLAB_COMMAND_QUESTIONS_H
#define SPANLAB_COMMAND_QUESTIONS_H

#include "analysis/classes.h"
#include "session/command.h"

Asker ask_sat, ask_contained, ask_equiv, ask_is;

/* Adds a witness's document and mapping to the evidence and to the details. */
void answer_add_witness(Answer *answer, const Witness *witness, Offsets offsets);
/* What `is` answers. */
Answer verdict_answer(Verdict verdict, Offsets offsets);
/* Reads the name of a class. */
SpannerClass parse_class_name(Lexer *lexer);

#endif
