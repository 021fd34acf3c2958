/* The commands that lead a student through a lesson. */
#ifndef SPANLAB_TUTOR_TUTORIAL_H
#define SPANLAB_TUTOR_TUTORIAL_H

#include "session/command.h"

Handler run_tutorial, run_answer, run_hint, run_handin;

#endif
