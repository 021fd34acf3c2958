/* The marks of a class, and the results that show them. */
#ifndef SPANLAB_TUTOR_GRADEBOOK_H
#define SPANLAB_TUTOR_GRADEBOOK_H

#include "tutor/mark.h"

typedef struct {
    const char *file; /* fit for a table */
    Mark *marks;      /* one for each task */
} Student;

typedef struct {
    const Lesson *lesson;
    VEC(Student) students;
} Gradebook;

/* For programs: a row for each file and task. */
Result gradebook_rows(const Gradebook *book);
/* For the lecturer: students against tasks, and then what went wrong in each task. */
Result gradebook_summary(const Gradebook *book);

#endif
