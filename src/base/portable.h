/* Everything that spanlab would like from a system beyond POSIX.1-2008.
 *
 * Each function here uses an extension if `configure` found it, and otherwise does the job, or a
 * harmless part of it, with POSIX alone. `configure --disable-extensions` forces all the fallbacks.
 * The rest of src/ is compiled without the C library's extensions, and tests/portability.sh looks
 * for those that a compiler would let through. None of these functions fails or uses a region. */
#ifndef SPANLAB_BASE_PORTABLE_H
#define SPANLAB_BASE_PORTABLE_H

#include <pthread.h>
#include <stdbool.h>
#include <stddef.h>

/* Searching. Each returns NULL if there is no such place, and an empty needle is at the start. */
const void *portable_memrchr(const void *bytes, int byte, size_t count);
const void *portable_memmem(const void *bytes, size_t count, const void *needle, size_t length);
const char *portable_strcasestr(const char *text, const char *needle);

/* How many processors this process may use; at least 1. */
size_t machine_processors(void);
/* The machine's memory in bytes, or SIZE_MAX if that is not known. */
size_t machine_memory(void);
/* The most memory that this process has held at once, in bytes; 0 if that is not known. */
size_t process_peak_memory(void);
/* Advises malloc() to take memory from the system in large steps, and not to give it back at once.
 * With threads, each such call stalls them all. This is for the program: a library must leave
 * malloc() be. */
void keep_freed_memory(void);
/* Advises the system that this large block will be read all over. */
void prefer_huge_pages(void *block, size_t size);

/* The columns of the terminal behind `fd`; 0 if there is none, or it does not tell. */
size_t terminal_columns(int fd);

/* How many bytes of stack this thread has left; 0 if that is not known. */
size_t stack_room(void);
/* Linux may keep a new thread on its parent's processor for longer than a whole listing takes. With
 * the first of these the parent bars it from there. With the second the thread, once it runs, lets
 * itself go wherever its parent may. */
void thread_move_elsewhere(pthread_t thread);
void thread_move_freely(pthread_t parent);

/* Writes as much as fits at once into a pipe, whatever the descriptor's flags, and returns how much
 * that was. 0 if there is no room, if the system cannot do this, or on any error. */
size_t write_what_fits(int fd, const void *bytes, size_t count);
/* Advises the system that much will be written to this descriptor, if it is a pipe. */
void prefer_wide_pipe(int fd);
/* As socketpair() for a local stream whose ends are closed on exec. False sets errno. */
bool portable_socketpair(int ends[2]);
/* The environment, as posix_spawn() takes it. */
char **portable_environment(void);
/* Whether the file has an access control list or other extended attributes of its own. */
bool has_extended_attributes(const char *path);

/* These write a path and its NUL, and return false if it is not known or does not fit. The second
 * is about the shared library that holds this code, and so is false in a program that holds it. */
bool running_program_path(char *path, size_t size);
bool shared_library_path(char *path, size_t size);

#endif
