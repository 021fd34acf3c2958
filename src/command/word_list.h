/* `words E [, N]` */
#ifndef SPANLAB_COMMAND_WORD_LIST_H
#define SPANLAB_COMMAND_WORD_LIST_H

#include "session/command.h"

Handler run_words;

#endif
