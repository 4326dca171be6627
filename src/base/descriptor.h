/* File descriptors as a parent process may leave them: closed, or not blocking. */
#ifndef BASE_DESCRIPTOR_H
#define BASE_DESCRIPTOR_H

#include <poll.h>
#include <stdbool.h>

/* Whether a read or write that has just failed should be made again. Waits for `event` where the descriptor
 * would have blocked. */
bool descriptor_should_retry(int descriptor, short event);

/* A copy that is none of the three standard descriptors, or -1 with errno set. */
int descriptor_copy(int descriptor);

/* Moves a descriptor that took the place of a closed standard one, where messages would be written into it.
 * Gives -1 with errno set if it cannot, or was given -1. */
int descriptor_set_apart(int descriptor);

#endif
