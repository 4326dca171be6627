#include "base/parallel.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/resource.h>

#include "base/options.h"

enum { THREAD_STACK_SIZE = 8 << 20, BATCHES_PER_THREAD = 16, LEAST_CAP_PER_STACK = 16 };

typedef struct {
    ParallelWork *work;
    void *argument;
    Index count, batch;
    atomic_size_t next;
    atomic_bool has_failed;
    cpu_set_t cores; /* that the caller may run on; none if unknown */
} Queue;

typedef struct {
    Index index;
    ssm_severity severity;
    uint64_t line;
    const char *text;
} HeldMessage;

typedef ARRAY(HeldMessage) HeldMessageArray;

typedef struct {
    Queue *queue;
    ssm_context context; /* the caller's, but with its messages held */
    Job job;
    pthread_t thread;
    pthread_mutex_t gate; /* guards has_begun */
    bool has_thread, has_begun, has_failed;
    Index current;
    HeldMessageArray messages;
} Worker;

static void hold_message(const ssm_message *message, void *user)
{
    Worker *worker = user;
    const char *text = arena_text(worker->job.arena, message->text, strlen(message->text));
    PUSH(worker->job.arena, worker->messages,
         (HeldMessage){worker->current, message->severity, message->line, text});
}

/* Batches go out in order and each is worked through, so every index below a failure is tried. */
static void take_batches(Job *job, void *argument)
{
    Worker *worker = argument;
    Queue *queue = worker->queue;
    while (!atomic_load(&queue->has_failed)) {
        size_t first = atomic_fetch_add(&queue->next, queue->batch);
        if (first >= queue->count)
            return;
        for (size_t i = first; i < first + queue->batch && i < queue->count; i++) {
            worker->current = (Index)i;
            queue->work(job, worker->current, queue->argument);
        }
    }
}

static void *run_worker(void *argument)
{
    Worker *worker = argument;
    uselocale(worker->context.c_locale);
    worker->has_failed = !job_try(&worker->job, take_batches, worker);
    if (worker->has_failed)
        atomic_store(&worker->queue->has_failed, true);
    return NULL;
}

static void *run_thread(void *argument)
{
    Worker *worker = argument;
    pthread_mutex_lock(&worker->gate);
    worker->has_begun = true;
    pthread_mutex_unlock(&worker->gate);
    sched_setaffinity(0, sizeof worker->queue->cores, &worker->queue->cores);
    return run_worker(worker);
}

/* The gate keeps the thread alive meanwhile: for one that has ended, glibc would move the caller instead. */
static void move_unless_begun(Worker *worker, const cpu_set_t *cores)
{
    pthread_mutex_lock(&worker->gate);
    if (!worker->has_begun)
        pthread_setaffinity_np(worker->thread, sizeof *cores, cores);
    pthread_mutex_unlock(&worker->gate);
}

/* Linux may queue a new thread behind its maker for milliseconds, though another core is idle. So it is sent
 * to the other cores until it runs. A thread that cannot start is no fault: the others do its share. */
static void start_threads(Worker *workers, Index count)
{
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return;
    pthread_attr_setstacksize(&attributes, THREAD_STACK_SIZE);
    cpu_set_t others = workers->queue->cores;
    CPU_CLR((size_t)sched_getcpu(), &others);
    for (Index i = 1; i < count; i++) {
        workers[i].has_thread = pthread_create(&workers[i].thread, &attributes, run_thread, &workers[i]) == 0;
        if (workers[i].has_thread)
            move_unless_begun(&workers[i], &others);
    }
    pthread_attr_destroy(&attributes);
}

/* One that still waits for a busy core gets the caller's, to end on. */
static void join_threads(Worker *workers, Index count)
{
    cpu_set_t own;
    CPU_ZERO(&own);
    CPU_SET((size_t)sched_getcpu(), &own);
    for (Index i = 1; i < count; i++)
        if (workers[i].has_thread) {
            move_unless_begun(&workers[i], &own);
            pthread_join(workers[i].thread, NULL);
        }
}

static int by_index(const void *a, const void *b, void *user)
{
    (void)user;
    Index first = ((const HeldMessage *)a)->index, second = ((const HeldMessage *)b)->index;
    return (first > second) - (first < second);
}

static void report_in_order(Job *job, Arena *scratch, const Worker *workers, Index count)
{
    const Worker *failed = NULL;
    HeldMessageArray messages = {0};
    for (Index i = 0; i < count; i++) {
        if (workers[i].has_failed && (!failed || workers[i].current < failed->current))
            failed = &workers[i];
        for (Index k = 0; k < workers[i].messages.count; k++)
            PUSH(scratch, messages, workers[i].messages.items[k]);
    }
    array_sort(job, messages.items, messages.count, sizeof *messages.items, by_index, NULL);
    for (Index i = 0; i < messages.count && (!failed || messages.items[i].index <= failed->current); i++)
        job_report(job, messages.items[i].severity, messages.items[i].line, messages.items[i].text);
    if (failed) {
        job->failure = failed->job.failure;
        job_rethrow(job);
    }
}

/* A cap on memory counts the whole of each stack, so many threads would leave none for the work. */
static Index within_cap(int resource, Index threads)
{
    struct rlimit cap;
    if (getrlimit(resource, &cap) != 0)
        return threads;
    rlim_t most = 1 + cap.rlim_cur / LEAST_CAP_PER_STACK / THREAD_STACK_SIZE;
    return most < threads ? (Index)most : threads;
}

static Index thread_count(const Job *job, Index count, Index grain, cpu_set_t *cores)
{
    Index worthwhile = count / (grain ? grain : 1);
    if (job->is_worker || worthwhile < 2)
        return 1;
    int available = sched_getaffinity(0, sizeof *cores, cores) == 0 ? CPU_COUNT(cores) : 1;
    Index allowed = (Index)option_number(job, "threads", available);
    return within_cap(RLIMIT_AS, within_cap(RLIMIT_DATA, allowed < worthwhile ? allowed : worthwhile));
}

void parallel_for(Job *job, Index count, Index grain, ParallelWork *work, void *argument)
{
    Queue queue = {work, argument, .count = count};
    Index threads = thread_count(job, count, grain, &queue.cores);
    if (threads < 2) {
        for (Index i = 0; i < count; i++)
            work(job, i, argument);
        return;
    }
    queue.batch = count / threads / BATCHES_PER_THREAD + 1;
    Arena *scratch = arena_open(job);
    Worker *workers = NEW(scratch, Worker, threads);
    for (Index i = 0; i < threads; i++) {
        Worker *worker = &workers[i];
        *worker = (Worker){.queue = &queue, .gate = PTHREAD_MUTEX_INITIALIZER};
        worker->context = *job->context;
        worker->context.on_message = hold_message;
        worker->context.message_user = worker;
        worker->context.on_progress = NULL;
        job_begin(&worker->job, &worker->context);
        worker->job.file = job->file;
        worker->job.is_worker = true;
    }
    start_threads(workers, threads);
    run_worker(workers);
    join_threads(workers, threads);
    for (Index i = 0; i < threads; i++) {
        arena_adopt_all(job, &workers[i].job);
        job_end(&workers[i].job);
    }
    report_in_order(job, scratch, workers, threads);
    arena_close(scratch);
}
