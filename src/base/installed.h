/* The files that come with spanlab, and those that it keeps for its user.
 *
 * The former are looked for from the file that holds this code, the program or the shared library:
 * first as in the build tree, then as in an installation that has been moved as a whole, and last
 * where `configure` put them. Inside somebody else's program, that last place comes first. */
#ifndef SPANLAB_BASE_INSTALLED_H
#define SPANLAB_BASE_INSTALLED_H

/* A file or directory of share/. Fails if it is missing. */
const char *installed_data(const char *name);
/* The path of spanlab-graphviz, whether or not it is there; SPANLAB_GRAPHVIZ overrides it. */
const char *installed_helper(void);
/* A path under the XDG directory that `variable` names, or under `fallback` in the home directory;
 * NULL if there is no home. */
const char *user_file(const char *variable, const char *fallback, const char *name);

#endif
