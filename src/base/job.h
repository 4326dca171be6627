/* One piece of work: its memory, its messages and its way out on failure.
 *
 * A failure unwinds to the nearest job_try, so callers do not check each step. Nothing leaks, because all
 * memory is in the job's arenas and every other resource is registered with job_defer. */
#ifndef BASE_JOB_H
#define BASE_JOB_H

#include <locale.h>
#include <setjmp.h>
#include <stdarg.h>

#include <stepsmith/context.h>

#include "base/arena.h"

#define PRINTF_LIKE(format_index, first) __attribute__((format(printf, format_index, first)))
/* cppcheck does not know _Noreturn. */
#define NO_RETURN __attribute__((noreturn))

typedef struct OptionValue OptionValue;
typedef struct Cleanup Cleanup;

struct ssm_context {
    ssm_allocator *allocator;
    void *allocator_user;
    ssm_message_handler *on_message;
    void *message_user;
    ssm_progress_handler *on_progress;
    void *progress_user;
    OptionValue *options;
    locale_t c_locale;
};

enum { JOB_MESSAGE_SIZE = 1024 };

typedef struct {
    ssm_status status;
    const char *file;
    uint64_t line;
    bool is_fatal; /* memory or the output failed: never recover from it, always job_rethrow */
    char text[JOB_MESSAGE_SIZE];
} Failure;

struct Job {
    const ssm_context *context;
    Arena *arena;      /* lasts as long as the job */
    const char *file;  /* named in messages; may be NULL */
    bool incomplete;   /* set by job_lose */
    bool expects_loss; /* the output shows the losses itself, so they are only notes */
    bool found_errors; /* a check ran to its end and found some: the status becomes SSM_FAILED */
    bool is_worker;    /* runs inside parallel_for */
    Failure failure;   /* why the last job_try returned false */

    jmp_buf *recovery;
    Arena *arenas;
    ArenaBlock *spare_blocks;
    unsigned spare_block_count;
    Cleanup *cleanups;
};

typedef void JobWork(Job *job, void *argument);

/* A job must not move once begun. job_end frees all its arenas. */
void job_begin(Job *job, const ssm_context *context);
void job_end(Job *job);

/* The entry from the public API: runs `work` in the C locale, reports a failure and gives the status. */
ssm_status job_run(Job *job, JobWork *work, void *argument);

/* Runs `work`, and returns false if it failed. Reports nothing: the cause is in job->failure. */
bool job_try(Job *job, JobWork *work, void *argument);
void job_rethrow(Job *job) NO_RETURN;

/* `line` is 0 where there is none. The text says what is wrong and what to do, and names the #id. */
void job_fail(Job *job, uint64_t line, const char *format, ...) PRINTF_LIKE(3, 4) NO_RETURN;
void job_fail_usage(Job *job, const char *format, ...) PRINTF_LIKE(2, 3) NO_RETURN;
void job_fail_memory(Job *job) NO_RETURN;

/* Something is missing from the result: the status becomes SSM_INCOMPLETE. */
void job_lose(Job *job, uint64_t line, const char *format, ...) PRINTF_LIKE(3, 4);
void job_warn(Job *job, uint64_t line, const char *format, ...) PRINTF_LIKE(3, 4);
/* Shown by -v. */
void job_note(Job *job, const char *format, ...) PRINTF_LIKE(2, 3);
void job_report(Job *job, ssm_severity severity, uint64_t line, const char *text);
void job_progress(const Job *job, const char *stage, double share_done);

/* For a public call that cannot even allocate its job. */
void context_report_no_memory(const ssm_context *context);

/* Calls release(resource) when the enclosing job_try ends, either way, or earlier at job_release. */
void job_defer(Job *job, void (*release)(void *resource), void *resource);
void job_release(Job *job, const void *resource);

#endif
