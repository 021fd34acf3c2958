/* A sheet as students get it. */
#ifndef SPANLAB_TUTOR_HANDOUT_H
#define SPANLAB_TUTOR_HANDOUT_H

#include "base/buffer.h"

/* The lesson at `path` without its model answers and its comments, which may hold others. */
Buffer handout_text(const char *path);

#endif
