/* eval, check and why for multi() and same(), which have no automaton to ask. */
#ifndef SPANLAB_COMMAND_IRREGULAR_QUESTIONS_H
#define SPANLAB_COMMAND_IRREGULAR_QUESTIONS_H

#include "command/arguments.h"

typedef enum { ASK_EVAL, ASK_CHECK, ASK_WHY } Inquiry;

Answer ask_irregular(Call *call, Inquiry inquiry, Arguments *arguments);

#endif
