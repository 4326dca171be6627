#include "base/destination.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/array.h"
#include "base/descriptor.h"

enum { MOST_LINKS = 40, MOST_NAME_TRIES = 100, NEW_FILE_MODE = 0666, PERMISSION_BITS = 0777 };

/* With its slash; 0 if the path names no folder. */
static int folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash - path) + 1 : 0;
}

/* Puts `name` in the folder of `beside`. */
static int sibling_path(char path[PATH_MAX], const char *beside, const char *name)
{
    return snprintf(path, PATH_MAX, "%.*s%s", folder_length(beside), beside, name) < PATH_MAX ? 0
                                                                                              : ENAMETOOLONG;
}

/* Unlike realpath, this follows a link to a file that does not exist yet. */
static int follow_links(char target[PATH_MAX], const char *path)
{
    int error = sibling_path(target, "", path);
    for (int links = 0; !error; links++) {
        char link[PATH_MAX], next[PATH_MAX];
        ssize_t length = readlink(target, link, sizeof link - 1);
        if (length < 0)
            break;
        link[length] = '\0';
        error = links == MOST_LINKS ? ELOOP : sibling_path(next, link[0] == '/' ? "" : target, link);
        if (!error)
            memcpy(target, next, strlen(next) + 1);
    }
    return error;
}

/* The descriptor of this process that the path names, or -1. To open it anew would lose its place in a file,
 * and fail for a socket. */
static int named_descriptor(const char *path)
{
    static const char *const FOLDERS[] = {"/dev/fd/", "/proc/self/fd/"};
    for (size_t i = 0; i < COUNT_OF(FOLDERS); i++) {
        if (strncmp(path, FOLDERS[i], strlen(FOLDERS[i])) != 0)
            continue;
        const char *digits = path + strlen(FOLDERS[i]);
        char *end;
        unsigned long number = strtoul(digits, &end, 10);
        if (end > digits && !*end && number <= INT_MAX)
            return (int)number;
    }
    return strcmp(path, "/dev/stdout") == 0   ? STDOUT_FILENO
           : strcmp(path, "/dev/stderr") == 0 ? STDERR_FILENO
                                              : -1;
}

static int open_staged(Destination *destination, const char *path)
{
    char folder[PATH_MAX];
    int error = follow_links(destination->target, path);
    if (error || (error = sibling_path(folder, destination->target, ".")))
        return error;
    if (destination->replaces_file && faccessat(AT_FDCWD, path, W_OK, AT_EACCESS) != 0)
        return errno;
    destination->is_staged = true;
    destination->descriptor = open(folder, O_TMPFILE | O_RDWR | O_CLOEXEC, NEW_FILE_MODE);
    /* Network and FAT file systems have no files without names. */
    if (destination->descriptor < 0 && (errno == EOPNOTSUPP || errno == EISDIR || errno == EINVAL))
        destination->descriptor = memfd_create("stepsmith", MFD_CLOEXEC);
    destination->descriptor = descriptor_set_apart(destination->descriptor);
    return destination->descriptor < 0 ? errno : 0;
}

int destination_open(Destination *destination, const char *path)
{
    *destination = (Destination){.descriptor = path ? -1 : STDOUT_FILENO, .is_owned = path != NULL};
    if (!path)
        return 0;
    if (!*path)
        return ENOENT;
    bool exists = stat(path, &destination->replaced) == 0;
    destination->replaces_file = exists && S_ISREG(destination->replaced.st_mode);
    int named = named_descriptor(path);
    if (named < 0 && (!exists || destination->replaces_file))
        return open_staged(destination, path);
    destination->descriptor = named < 0 ? descriptor_set_apart(open(path, O_WRONLY | O_CLOEXEC | O_NOCTTY))
                                        : descriptor_copy(named);
    return destination->descriptor < 0 ? errno : 0;
}

static int write_all(int descriptor, const char *bytes, size_t size)
{
    while (size) {
        ssize_t written = write(descriptor, bytes, size);
        if (written < 0 && descriptor_should_retry(descriptor, POLLOUT))
            continue;
        if (written <= 0)
            return written < 0 ? errno : EIO;
        bytes += written;
        size -= (size_t)written;
    }
    return 0;
}

int destination_write(const void *bytes, size_t size, void *destination)
{
    return write_all(((const Destination *)destination)->descriptor, bytes, size);
}

static int copy_to_new_file(int source, const char *path)
{
    int copy = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, NEW_FILE_MODE);
    if (copy < 0)
        return errno;
    char buffer[1 << 16];
    int error = 0;
    ssize_t got;
    for (off_t at = 0; !error && (got = pread(source, buffer, sizeof buffer, at)) != 0; at += got)
        error = got < 0 ? errno : write_all(copy, buffer, (size_t)got);
    if (close(copy) != 0 && !error)
        error = errno;
    if (error)
        unlink(path);
    return error;
}

static int give_name(const Destination *destination, char path[PATH_MAX])
{
    char staged[64], name[64];
    snprintf(staged, sizeof staged, "/proc/self/fd/%d", destination->descriptor);
    int error = EEXIST;
    for (int tries = 0; error == EEXIST && tries < MOST_NAME_TRIES; tries++) {
        snprintf(name, sizeof name, ".stepsmith-%ld-%d", (long)getpid(), tries);
        error = sibling_path(path, destination->target, name);
        if (!error && linkat(AT_FDCWD, staged, AT_FDCWD, path, AT_SYMLINK_FOLLOW) != 0)
            error = copy_to_new_file(destination->descriptor, path);
    }
    return error;
}

static int replace_target(const Destination *destination)
{
    char path[PATH_MAX];
    int error = give_name(destination, path);
    if (error)
        return error;
    /* Some file systems have no modes, and the content matters more. */
    if (destination->replaces_file)
        chmod(path, destination->replaced.st_mode & PERMISSION_BITS);
    if (rename(path, destination->target) == 0)
        return 0;
    error = errno;
    unlink(path);
    return error;
}

int destination_commit(Destination *destination)
{
    if (!destination->is_staged)
        return 0;
    /* An interrupt must not leave the temporary name behind. */
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    int error = replace_target(destination);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return error;
}

void destination_close(Destination *destination)
{
    if (destination->is_owned && destination->descriptor >= 0)
        close(destination->descriptor);
    destination->descriptor = -1;
}

bool destination_replaces(const Destination *destination, const char *path)
{
    struct stat input;
    if (!destination->replaces_file ||
        (path && strcmp(path, "-") != 0 ? stat(path, &input) : fstat(STDIN_FILENO, &input)) != 0)
        return false;
    return input.st_dev == destination->replaced.st_dev && input.st_ino == destination->replaced.st_ino;
}
