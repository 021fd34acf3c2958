/* The questions about one document: the paper's EVAL and model checking, and `why`. */
#ifndef SPANLAB_COMMAND_SPAN_QUESTIONS_H
#define SPANLAB_COMMAND_SPAN_QUESTIONS_H

#include "session/command.h"

Asker ask_eval, ask_check, ask_why;

#endif
