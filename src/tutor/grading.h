/* `--grade`: a sheet against the files that a class has handed in. */
#ifndef SPANLAB_TUTOR_GRADING_H
#define SPANLAB_TUTOR_GRADING_H

#include "session/session.h"

/* Presents the marks. False if some file could not be read; the user has been told, and the others
 * were still graded. After Ctrl-C it presents the marks so far, and fails. */
bool grade_class(Session *session, const char *sheet, const Names *files);

#endif
