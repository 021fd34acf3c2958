/* Writing a file never loses what it held, nor changes whose it is. */
#include "support/harness.h"

#include "base/file.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#ifdef HAVE_LISTXATTR
#include <sys/xattr.h>
#endif

enum { SOMEBODY = 65534, SOME_GROUP = 65533 };

/* The library's calls of fsync() come here, to be watched and to be made to fail. */
static struct {
    ino_t synced[8];
    size_t count;
    size_t failing; /* which call fails, from 1; or 0 */
} syncs;

int fsync(int fd) {
    struct stat status;
    if (fstat(fd, &status) == 0 && syncs.count < COUNT_OF(syncs.synced))
        syncs.synced[syncs.count++] = status.st_ino;
    errno = EIO;
    return syncs.count == syncs.failing ? -1 : 0;
}

static void watch_syncs(size_t failing) {
    syncs.count = 0;
    syncs.failing = failing;
}

static struct stat status_of(const char *path) {
    struct stat status;
    assert_int_equal(stat(path, &status), 0);
    return status;
}

static bool was_synced(const char *path) {
    for (size_t i = 0; i < syncs.count; i++)
        if (syncs.synced[i] == status_of(path).st_ino)
            return true;
    return false;
}

static size_t temporary_files(const char *folder) {
    DIR *directory = opendir(folder);
    CHECK(directory != NULL, "there is no folder %s", folder);
    size_t count = 0;
    for (const struct dirent *entry; (entry = readdir(directory)) != NULL;)
        if (text_starts_with(entry->d_name, ".spanlab-"))
            count++;
    closedir(directory);
    return count;
}

static void write_text(const char *path, const char *text) {
    write_file(path, text, strlen(text));
}

/* Permissions do not bind root, so root runs the commands as somebody else. */
static Ran run_unprivileged(const char *commands) {
    if (geteuid() != 0)
        return run_commands(commands);
    assert_true(chmod(".", 0755) == 0 && setegid(SOMEBODY) == 0 && seteuid(SOMEBODY) == 0);
    const Ran ran = run_commands(commands);
    assert_true(seteuid(0) == 0 && setegid(getgid()) == 0);
    return ran;
}

static void make_folder(const char *path, mode_t permissions) {
    assert_true(mkdir(path, 0700) == 0 && chmod(path, permissions) == 0);
}

static void a_replaced_file_keeps_owner_group_and_permissions(void **state) {
    write_text("kept", "old");
    if (geteuid() == 0)
        assert_int_equal(chown("kept", SOMEBODY, SOME_GROUP), 0);
    assert_int_equal(chmod("kept", 0604), 0);
    static const char *const commands[] = {"echo \"new\" > \"kept\"", "save \"kept\""};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        const struct stat before = status_of("kept");
        output_of(commands[i]);
        const struct stat after = status_of("kept");
        assert_true(after.st_uid == before.st_uid && after.st_gid == before.st_gid);
        assert_int_equal(after.st_mode, before.st_mode);
        assert_int_not_equal(after.st_ino, before.st_ino); /* it was replaced atomically */
    }
}

/* Only root is sure to have another group that it may give a file to. */
static void ones_own_file_keeps_its_other_group(void **state) {
    if (geteuid() != 0)
        skip();
    write_text("kept", "old");
    assert_int_equal(chown("kept", 0, SOME_GROUP), 0);
    output_of("echo \"new\" > \"kept\"");
    assert_int_equal(status_of("kept").st_gid, SOME_GROUP);
}

static void somebody_elses_file_stays_theirs(void **state) {
    static const mode_t folders[] = {0777, 01777}; /* the second forbids renaming over it */
    for (size_t i = 0; i < COUNT_OF(folders); i++) {
        const char *folder = textf("shared%zu", i);
        const char *path = textf("%s/kept", folder);
        make_folder(folder, folders[i]);
        write_text(path, "the old content");
        assert_int_equal(chmod(path, 0666), 0);
        assert_string_equal(run_unprivileged(textf("echo \"new\" > \"%s\"", path)).errors, "");
        assert_string_equal(read_file(path), "new\n");
        assert_int_equal(status_of(path).st_uid, geteuid());
        assert_int_equal(temporary_files(folder), 0);
    }
}

static void a_new_file_follows_the_umask(void **state) {
    const mode_t usual = umask(027);
    output_of("echo \"new\" > \"fresh\"");
    assert_int_equal(umask(usual), 027);
    assert_int_equal(status_of("fresh").st_mode & 0777, 0640);
}

static void hard_links_see_the_new_content(void **state) {
    write_text("one", "");
    assert_int_equal(link("one", "two"), 0);
    for (int round = 0; round < 40; round++) {
        Buffer content = {0};
        const int size = below(4) == 0 ? below(3) : below(200000);
        for (int i = 0; i < size; i++)
            put_char(&content, (char)('a' + (i + round) % 23));
        file_replace(round % 2 == 0 ? "one" : "two", content.at, content.count);
        assert_string_equal(read_file("one"), buffer_text(&content));
        assert_string_equal(read_file("two"), buffer_text(&content));
    }
    assert_int_equal(temporary_files("."), 0);
}

static void extended_attributes_stay(void **state) {
    write_text("kept", "old");
#ifdef HAVE_LISTXATTR
    const bool marked = setxattr("kept", "user.mark", "m", 1, 0) == 0;
    output_of("echo \"new\" > \"kept\"");
    assert_true(!marked || getxattr("kept", "user.mark", NULL, 0) == 1);
#else
    output_of("echo \"new\" > \"kept\"");
#endif
    assert_string_equal(read_file("kept"), "new\n");
}

static void a_file_in_a_read_only_folder_is_written(void **state) {
    make_folder("closed", 0755);
    make_folder("spare", 0777);
    setenv("TMPDIR", "spare", 1);
    write_text("closed/open", "old");
    write_text("closed/locked", "old");
    assert_int_equal(chmod("closed/open", 0666) | chmod("closed/locked", 0444), 0);
    assert_int_equal(chmod("closed", 0555), 0);

    assert_false(run_unprivileged("count \"a\" > \"closed/open\"").succeeded);
    assert_string_equal(read_file("closed/open"), "old");
    assert_string_equal(run_unprivileged("echo \"newer\" > \"closed/open\"").errors, "");
    assert_string_equal(read_file("closed/open"), "newer\n");
    CHECK_HAS(run_unprivileged("echo \"a\" > \"closed/locked\"").errors, "Permission denied");
    CHECK_HAS(run_unprivileged("echo \"a\" > \"closed/new\"").errors, "Permission denied");
    assert_int_equal(temporary_files("spare"), 0);
    setenv("TMPDIR", "missing", 1);
    CHECK_HAS(run_unprivileged("echo \"a\" > \"closed/open\"").errors, "beside it or in missing");
    assert_string_equal(read_file("closed/open"), "newer\n");
    unsetenv("TMPDIR");
    assert_int_equal(chmod("closed", 0755), 0);
}

static void content_and_name_are_synced(void **state) {
    for (int round = 0; round < 2; round++) { /* a new file, and then an old one */
        watch_syncs(0);
        output_of("echo \"new\" > \"file\"");
        assert_true(was_synced("file") && was_synced("."));
    }
    assert_int_equal(link("file", "other"), 0);
    watch_syncs(0);
    output_of("echo \"newer\" > \"file\"");
    assert_true(was_synced("other"));
}

static void commit(void *draft) {
    draft_commit(draft);
}

static void a_failure_leaves_the_old_content(void **state) {
    write_text("plain", "old");
    write_text("linked", "old");
    assert_int_equal(link("linked", "other"), 0);
    static const char *const paths[] = {"plain", "linked"};
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        assert_false(run_commands(textf("count \"a\" > \"%s\"", paths[i])).succeeded);
        watch_syncs(1);
        CHECK_HAS(run_commands(textf("echo \"longer\" > \"%s\"", paths[i])).errors, strerror(EIO));
        assert_string_equal(read_file(paths[i]), "old");
    }
    watch_syncs(0);

    /* The disk has room for the temporary file, but not for the copy. */
    const Scratch scratch = scratch_begin();
    Draft *draft = draft_open("linked");
    file_write(draft_descriptor(draft), "linked", "a longer content", 16);
    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){10, usual.rlim_max});
    Fault fault;
    const bool committed = protect(commit, draft, &fault);
    setrlimit(RLIMIT_FSIZE, &usual);
    scratch_end(scratch);
    assert_false(committed);
    assert_string_equal(read_file("linked"), "old");
    assert_int_equal(temporary_files("."), 0);
}

static void a_broken_copy_keeps_the_new_content(void **state) {
    write_text("linked", "old");
    assert_int_equal(link("linked", "other"), 0);
    watch_syncs(2);
    const char *errors = run_commands("echo \"newer\" > \"linked\"").errors;
    watch_syncs(0);
    const char *name = strstr(errors, ".spanlab-");
    CHECK(name != NULL, "no temporary file is named in: %s", errors);
    assert_string_equal(read_file(text_copy(name, strcspn(name, "\n"))), "newer\n");
}

static void a_descriptor_is_written_to_under_any_name(void **state) {
    write_text("log", "keep\n");
    const int fd = open("log", O_WRONLY | O_APPEND);
    assert_int_equal(symlink(textf("/dev/fd/%d", fd), "alias") | symlink("/dev/fd", "fds"), 0);
    Names names = {0};
    PUSH(names, textf("/dev/fd/%d", fd));
    PUSH(names, textf("/dev/fd/../fd//%d", fd));
    PUSH(names, textf("fds/%d", fd));
    PUSH(names, "alias");
    if (access("/proc/self/fd", F_OK) == 0) {
        PUSH(names, textf("/proc/self/fd/%d", fd));
        PUSH(names, textf("/proc/thread-self/fd/%d", fd));
    }
    const char *expected = "keep\n";
    for (size_t i = 0; i < names.count; i++) {
        output_of(textf("echo \"%zu\" > \"%s\"", i, names.at[i]));
        expected = textf("%s%zu\n", expected, i);
        assert_string_equal(read_file("log"), expected);
    }
    assert_int_equal(unlink("log"), 0);
    output_of(textf("echo \"more\" > \"/dev/fd/%d\"", fd));
    assert_int_equal(lseek(fd, 0, SEEK_END), strlen(expected) + strlen("more\n"));
    assert_int_not_equal(access("log (deleted)", F_OK), 0);
    close(fd);
    CHECK_HAS(run_commands(textf("echo \"a\" > \"/dev/fd/%d\"", fd)).errors, "cannot write");
}

static void a_descriptor_for_reading_is_refused(void **state) {
    write_text("input", "keep");
    const int fd = open("input", O_RDONLY);
    CHECK_HAS(run_commands(textf("echo \"a\" > \"/dev/fd/%d\"", fd)).errors, "reading only");
    assert_string_equal(read_file("input"), "keep");
    close(fd);
}

static void bad_paths_are_errors(void **state) {
    write_text("file", "old");
    make_folder("folder", 0700);
    assert_int_equal(symlink("loop", "loop"), 0);
    static const char *const paths[] = {"", "folder", "folder/", "file/", "file/x", "loop", "new/"};
    for (size_t i = 0; i < COUNT_OF(paths); i++)
        CHECK_HAS(run_commands(textf("echo \"a\" > \"%s\"", paths[i])).errors, "cannot write");
    assert_string_equal(read_file("file"), "old");
    assert_int_equal(temporary_files(".") + temporary_files("folder"), 0);
}

static void no_file_gets_the_number_of_a_standard_stream(void **state) {
    write_text("file", "old");
    const int input = dup(STDIN_FILENO);
    close(STDIN_FILENO);
    const int for_reading = file_open("file");
    const int for_writing = draft_descriptor(draft_open("file"));
    dup2(input, STDIN_FILENO);
    close(input);
    assert_true(for_reading > STDERR_FILENO && for_writing > STDERR_FILENO);
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(a_replaced_file_keeps_owner_group_and_permissions),
                                       TEST(ones_own_file_keeps_its_other_group),
                                       TEST(somebody_elses_file_stays_theirs),
                                       TEST(a_new_file_follows_the_umask),
                                       TEST(hard_links_see_the_new_content),
                                       TEST(extended_attributes_stay),
                                       TEST(a_file_in_a_read_only_folder_is_written),
                                       TEST(content_and_name_are_synced),
                                       TEST(a_failure_leaves_the_old_content),
                                       TEST(a_broken_copy_keeps_the_new_content),
                                       TEST(a_descriptor_is_written_to_under_any_name),
                                       TEST(a_descriptor_for_reading_is_refused),
                                       TEST(bad_paths_are_errors),
                                       TEST(no_file_gets_the_number_of_a_standard_stream)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
