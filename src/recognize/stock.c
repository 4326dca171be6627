#include "recognize/stock.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/options.h"
#include "model/brep/mesh.h"
#include "recognize/own_frame.h"

/* A kilometre. */
#define STOCK_SIZE_LIMIT 1e6
/* The mesh that a bar is fitted around lies this near the part, as a share of the part's size. */
#define BAR_FIT_SAG 2e-4

typedef struct {
    StockShape shape;
    int size_count; /* 3 for a block, 2 for a bar, or 0 for the smallest that fits */
    double sizes[3];
    double margin;
} StockRequest;

/* Plain decimals only: strtod would read "0x10" as one number. */
static bool read_number(const char **text, double *value)
{
    char digits[32];
    size_t length = strspn(*text, "0123456789.");
    if (length == 0 || length >= sizeof digits)
        return false;
    memcpy(digits, *text, length);
    digits[length] = '\0';
    char *end;
    *value = strtod(digits, &end);
    *text += length;
    return *end == '\0' && *value <= STOCK_SIZE_LIMIT;
}

static bool read_sizes(const char **text, StockRequest *request)
{
    for (int i = 0; i < request->size_count; i++) {
        if (i > 0 && tolower((unsigned char)*(*text)++) != 'x')
            return false;
        if (!read_number(text, &request->sizes[i]) || request->sizes[i] <= 0)
            return false;
    }
    return true;
}

static bool skip_word(const char **text, const char *word)
{
    bool is_there = strncasecmp(*text, word, strlen(word)) == 0;
    *text += is_there ? strlen(word) : 0;
    return is_there;
}

static bool parse_request(const char *text, StockRequest *request)
{
    *request = (StockRequest){0};
    if (skip_word(&text, "block"))
        request->shape = STOCK_BLOCK;
    else if (skip_word(&text, "cylinder"))
        request->shape = STOCK_CYLINDER;
    if (request->shape != STOCK_NONE && *text != '+')
        return *text == '\0';
    if (skip_word(&text, "+")) {
        if (!read_number(&text, &request->margin))
            return false;
    } else {
        request->shape = skip_word(&text, "d") ? STOCK_CYLINDER : STOCK_BLOCK;
        request->size_count = request->shape == STOCK_CYLINDER ? 2 : 3;
        if (!read_sizes(&text, request))
            return false;
    }
    double unit = strcasecmp(text, "in") == 0 ? INCH : 1;
    request->margin *= unit;
    for (int i = 0; i < request->size_count; i++)
        request->sizes[i] *= unit;
    return unit != 1 || *text == '\0' || strcasecmp(text, "mm") == 0;
}

static StockRequest read_request(Job *job, const char *text)
{
    StockRequest request = {0};
    if (text && !parse_request(text, &request))
        job_fail_usage(job,
                       "cannot read the stock '%s'; give a block as 100x60x20, a bar as d40x120, a margin as "
                       "+2, or the word block or cylinder; sizes are millimetres unless they end in 'in'",
                       text);
    return request;
}

void stock_check_option(Job *job, const char *text)
{
    read_request(job, text);
}

StockShape stock_shape_asked(Job *job)
{
    return read_request(job, option_text(job, "stock", NULL)).shape;
}

static const char *part_name(const Recognition *state)
{
    return state->part->name ? state->part->name : "";
}

/* The part is centred in the block. Sizes may come in any order: the largest goes with the longest side. */
static Stock fit_block(const Recognition *state, const StockRequest *request)
{
    double least[3] = {state->extent.x, state->extent.y, state->extent.z}, sizes[3];
    for (int i = 0; i < 3; i++) {
        int rank = 0;
        for (int k = 0; k < 3; k++)
            rank += k < i ? least[k] >= least[i] : least[k] > least[i];
        const double *asked = request->sizes;
        double ranked[3] = {max2(max2(asked[0], asked[1]), asked[2]),
                            max2(min2(asked[0], asked[1]), min2(max2(asked[0], asked[1]), asked[2])),
                            min2(min2(asked[0], asked[1]), asked[2])};
        sizes[i] = request->size_count ? ranked[rank] : least[i] + 2 * request->margin;
        if (sizes[i] < least[i] - state->graph.tolerance)
            job_fail(state->job, 0,
                     "the stock %gx%gx%g does not hold the part '%s', which needs %gx%gx%g mm; give a larger "
                     "--stock",
                     asked[0], asked[1], asked[2], part_name(state), least[0], least[1], least[2]);
    }
    Stock stock = {STOCK_BLOCK, state->frame, sizes[0], sizes[1], sizes[2], 0};
    Vec3 spare = vec3_sub((Vec3){sizes[0], sizes[1], sizes[2]}, state->extent);
    stock.frame.origin = frame_point(&state->frame, vec3_scale(spare, -0.5));
    return stock;
}

static bool holds_bar(const Recognition *state, const StockRequest *request, const Stock *bar)
{
    return request->size_count == 0 ||
           min2(request->sizes[0] - bar->diameter, request->sizes[1] - bar->length) > -state->graph.tolerance;
}

/* The smallest bar about one of the centre lines of the part's block, of those that the request holds if any.
 */
static Stock bar_around(Recognition *state, const StockRequest *request)
{
    double sag = BAR_FIT_SAG * state->graph.size + state->graph.tolerance;
    Mesh mesh = brep_mesh(state->job, state->brep, sag);
    Vec3 centre = frame_point(&state->frame, vec3_scale(state->extent, 0.5));
    Vec3 axes[3] = {state->frame.z, state->frame.x, state->frame.y};
    double lengths[3] = {state->extent.z, state->extent.x, state->extent.y};
    Stock best = {0};
    for (int i = 0; i < 3; i++) {
        double radius = 0;
        for (Index k = 0; k < mesh.points.count; k++) {
            double reach = vec3_length(vec3_reject(vec3_sub(mesh.points.items[k], centre), axes[i]));
            radius = max2(radius, reach + (k < state->brep->vertices.count ? 0 : sag));
        }
        Frame frame =
            frame_make(vec3_add_scaled(centre, axes[i], -lengths[i] / 2), axes[i], axes[(i + 1) % 3]);
        Stock bar = {STOCK_CYLINDER, frame, .length = lengths[i], .diameter = 2 * radius};
        bool fits = holds_bar(state, request, &bar), best_fits = i > 0 && holds_bar(state, request, &best);
        if (i == 0 || (fits == best_fits ? stock_volume(&bar) < stock_volume(&best) : fits))
            best = bar;
    }
    return best;
}

static Stock fit_bar(const Recognition *state, Stock least, const StockRequest *request)
{
    Stock stock = least;
    stock.diameter = request->size_count ? request->sizes[0] : least.diameter + 2 * request->margin;
    stock.length = request->size_count ? request->sizes[1] : least.length + 2 * request->margin;
    if (!holds_bar(state, request, &least))
        job_fail(state->job, 0,
                 "the stock d%gx%g does not hold the part '%s', which needs d%gx%g mm; give a larger --stock",
                 stock.diameter, stock.length, part_name(state), least.diameter, least.length);
    stock.frame.origin =
        vec3_add_scaled(least.frame.origin, least.frame.z, (least.length - stock.length) / 2);
    return stock;
}

Interval stock_span(const Stock *stock, Vec3 direction)
{
    Vec3 local = frame_local_direction(&stock->frame, direction);
    double start = vec3_dot(stock->frame.origin, direction);
    if (stock->shape == STOCK_CYLINDER) {
        double side = stock->diameter / 2 * sqrt(local.x * local.x + local.y * local.y);
        double along = stock->length * local.z;
        return (Interval){start + min2(along, 0) - side, start + max2(along, 0) + side};
    }
    Vec3 reach = {local.x * stock->length, local.y * stock->width, local.z * stock->height};
    return (Interval){start + min2(reach.x, 0) + min2(reach.y, 0) + min2(reach.z, 0),
                      start + max2(reach.x, 0) + max2(reach.y, 0) + max2(reach.z, 0)};
}

Stock own_block(const Recognition *state)
{
    return (Stock){STOCK_BLOCK, state->frame, state->extent.x, state->extent.y, state->extent.z, 0};
}

bool lies_on_stock(const Recognition *state, const Stock *stock, Index index)
{
    const FacePatch *patch = patch_at(state, index);
    const Frame *frame = &stock->frame;
    double tolerance = state->graph.tolerance;
    bool is_bar = stock->shape == STOCK_CYLINDER, is_along = are_parallel(patch->axis, frame->z);
    if (patch->kind == SURFACE_CYLINDER) {
        Vec3 aside = vec3_reject(vec3_sub(patch->rim.items[0], frame->origin), frame->z);
        return is_bar && is_along && !patch->is_hollow &&
               fabs(patch->surface->radius - stock->diameter / 2) < tolerance &&
               fabs(vec3_length(aside) - stock->diameter / 2) < 2 * tolerance;
    }
    if (patch->kind != SURFACE_PLANE)
        return false;
    Vec3 axes[3] = {frame->z, frame->x, frame->y};
    for (int i = 0; i < (is_bar ? 1 : 3); i++) {
        Vec3 outward = vec3_dot(axes[i], patch->axis) > 0 ? axes[i] : vec3_negate(axes[i]);
        if (are_parallel(patch->axis, outward))
            return points_span(&patch->rim, outward).high > stock_span(stock, outward).high - 2 * tolerance;
    }
    return false;
}

void stock_choose(Recognition *state, const Stock *bar)
{
    StockRequest request = read_request(state->job, option_text(state->job, "stock", NULL));
    find_own_frame(state, bar ? &bar->frame.z : NULL);
    if (request.shape == STOCK_CYLINDER || (request.shape == STOCK_NONE && bar))
        state->part->stock = fit_bar(state, bar ? *bar : bar_around(state, &request), &request);
    else
        state->part->stock = fit_block(state, &request);
    for (Index i = 0; i < state->graph.patches.count; i++)
        if (patch_is_free(state, i) && lies_on_stock(state, &state->part->stock, i))
            recognition_claim(state, i, OWNER_STOCK);
}

bool leans_against_stock(const Stock *stock, Vec3 direction)
{
    Vec3 local = frame_local_direction(&stock->frame, direction);
    return fabs(local.z) > GRAPH_ANGLE   ? local.z < 0
           : fabs(local.x) > GRAPH_ANGLE ? local.x < 0
                                         : local.y < 0;
}
