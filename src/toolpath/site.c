#include "toolpath/site.h"

/* The sine of the lean at which a face stops being a wall, and that below which it casts no shadow. */
static const double WALL_LEAN = 2e-3, NO_LEAN = 2e-5;
/* A shadow is taken this far above its level, clear of the floor there. */
static const double ABOVE_FLOOR = 1e-4;
/* How far a tool goes past the underside of the stock. */
static const double BREAKTHROUGH = 0.2;

/* The grid aims at this many cells; they grow past the largest size only to keep within the most. */
static const double USUAL_CELLS = 120000, MOST_CELLS = 800000, LARGEST_CELL = 1;
enum { MOST_TERRACES = 64, LID_SIDES = 24 };

static Interval including(Interval range, double value)
{
    return (Interval){min2(range.low, value), max2(range.high, value)};
}

static FaceExtent face_extent(const Mesh *mesh, Index face, Vec3 up)
{
    FaceExtent extent = {{HUGE_VAL, -HUGE_VAL}, {HUGE_VAL, -HUGE_VAL}};
    for (Index t = mesh->face_starts[face]; t < mesh->face_starts[face + 1]; t++)
        for (int i = 0; i < 3; i++) {
            const Triangle *triangle = &mesh->triangles.items[t];
            extent.lean = including(extent.lean, vec3_dot(mesh->normals.items[triangle->normals[i]], up));
            extent.height = including(extent.height, vec3_dot(mesh->points.items[triangle->points[i]], up));
        }
    return extent;
}

FaceExtent site_face_extent(const Site *site, Index face)
{
    FaceExtent extent = face_extent(&site->shop->solid.mesh, face, site->frame.z);
    double zero = vec3_dot(site->frame.origin, site->frame.z);
    extent.height = (Interval){extent.height.low - zero, extent.height.high - zero};
    return extent;
}

FaceAspect face_aspect(const Solid *solid, Index face, Vec3 up)
{
    FaceExtent extent = face_extent(&solid->mesh, face, up);
    if (extent.lean.high < WALL_LEAN)
        return extent.lean.low > -WALL_LEAN && extent.lean.low <= extent.lean.high ? FACE_WALL : FACE_HIDDEN;
    return extent.lean.low > 0.99 && extent.height.high - extent.height.low < FLATNESS ? FACE_FLOOR
                                                                                       : FACE_SLOPE;
}

static void add_roofs(Site *site, Index face)
{
    const Solid *solid = &site->shop->solid;
    FaceExtent extent = face_extent(&solid->mesh, face, site->frame.z);
    if (extent.lean.high < NO_LEAN)
        return;
    for (Index t = solid->mesh.face_starts[face]; t < solid->mesh.face_starts[face + 1]; t++) {
        Roof roof = {.face = face};
        solid_corners(solid, t, &site->frame, roof.corners);
        const Vec3 *corner = roof.corners;
        if (vec2_cross(xy_of(vec3_sub(corner[1], corner[0])), xy_of(vec3_sub(corner[2], corner[0]))) > 0)
            PUSH(site->arena, site->roofs, roof);
    }
}

Site site_open(Shop *shop, bool *is_wanted, const Remainder *remainders)
{
    const Setup *setup = &LAST(shop->plan->setups);
    Site site = {.shop = shop,
                 .arena = arena_open(shop->job),
                 .setup = shop->plan->setups.count - 1,
                 .frame = setup->frame,
                 .blank = blank_box_in(&shop->work, &setup->frame),
                 .clearance = setup->clearance,
                 .remainders = remainders};
    site.is_wanted = is_wanted;
    Index face_count = shop->part->brep.faces.count;
    FaceAspect *aspects = NEW(site.arena, FaceAspect, face_count);
    for (Index face = 0; face < face_count; face++) {
        aspects[face] = face_aspect(&shop->solid, face, site.frame.z);
        add_roofs(&site, face);
    }
    site.aspects = aspects;
    return site;
}

bool site_has_remainder(const Site *site, Index face, Vec3 point, double height)
{
    const Remainder *remainder = &site->remainders[face];
    Vec3 foot = frame_point(&site->frame, point);
    for (Index i = 0; i < remainder->points.count; i++) {
        Vec3 arm = vec3_sub(remainder->points.items[i], foot);
        arm = vec3_add_scaled(arm, site->frame.z, -clamp(vec3_dot(arm, site->frame.z), 0, height));
        if (vec3_dot(arm, arm) <= remainder->reach * remainder->reach)
            return true;
    }
    return remainder->points.count == 0;
}

void site_add_lid(Site *site, Vec3 centre, double radius)
{
    double outer = (radius + site->shop->accuracy.tolerance) / cos(PI / LID_SIDES);
    Vec3 corners[LID_SIDES];
    for (int i = 0; i < LID_SIDES; i++) {
        double angle = TWO_PI * (i + 0.5) / LID_SIDES;
        corners[i] = vec3_add_scaled(centre, (Vec3){cos(angle), sin(angle), 0}, outer);
    }
    for (int i = 2; i < LID_SIDES; i++)
        PUSH(site->arena, site->roofs, (Roof){{corners[0], corners[i - 1], corners[i]}, NO_INDEX});
}

/* ---- Heights ---- */

static Grid choose_grid(Box blank)
{
    Vec3 size = box_size(blank);
    double area = size.x * size.y;
    double cell = max2(min2(sqrt(area / USUAL_CELLS), LARGEST_CELL), sqrt(area / MOST_CELLS));
    return grid_over(blank, max2(cell, (size.x + size.y) / sqrt(MOST_CELLS) / 4));
}

/* The survey may miss the skin on a floor that is yet to be finished. */
static void mark_skin(Site *site, size_t cell)
{
    site->stock.z[cell] =
        (float)max2(site->stock.z[cell], site->part.z[cell] + site->shop->accuracy.allowance / 2);
}

static void mark_remainder(Site *site, const Index *faces, Index face, Vec3 point)
{
    const Grid *grid = &site->part.grid;
    Vec3 at = frame_local_point(&site->frame, point);
    double reach = site->remainders[face].reach;
    CellRange rows = grid_rows(grid, at.y - reach, at.y + reach),
              columns = grid_columns(grid, at.x - reach, at.x + reach);
    for (int row = rows.first; row <= rows.last; row++)
        for (int column = columns.first; column <= columns.last; column++)
            if (faces[grid_cell(grid, column, row)] == face)
                mark_skin(site, grid_cell(grid, column, row));
}

static void survey_heights(Site *site)
{
    Shop *shop = site->shop;
    Grid grid = choose_grid(site->blank);
    Index *faces = NEW(site->arena, Index, grid_size(&grid));
    site->part = heights_make(site->arena, grid, NO_HEIGHT);
    for (Index i = 0; i < site->roofs.count; i++)
        heights_raise(&site->part, site->roofs.items[i].corners, site->roofs.items[i].face, faces);

    site->stock = heights_make(shop->job->arena, grid, NO_HEIGHT);
    site->base = heights_make(site->arena, grid, NO_HEIGHT);
    site->ceiling = heights_make(site->arena, grid, site->blank.high.z);
    workpiece_bound(site->arena, &shop->work, &site->frame, &site->ceiling);
    workpiece_survey(shop->job, &shop->work, &site->frame, &site->part, &site->ceiling, &site->stock,
                     &site->base);

    for (Index face = 0; face < shop->part->brep.faces.count; face++)
        if (site->is_wanted[face] && site->aspects[face] == FACE_FLOOR)
            for (Index i = 0; i < site->remainders[face].points.count; i++)
                mark_remainder(site, faces, face, site->remainders[face].points.items[i]);
    for (size_t cell = 0; cell < grid_size(&grid); cell++) {
        Index face = site->part.z[cell] > NO_HEIGHT ? faces[cell] : NO_INDEX;
        if (face != NO_INDEX && site->is_wanted[face] && site->aspects[face] == FACE_FLOOR &&
            site->remainders[face].points.count == 0)
            mark_skin(site, cell);
    }
}

Heights site_under_holder(Arena *arena, const Heights *heights, double tool_radius)
{
    Heights coarse = heights_coarse(arena, heights);
    heights_spread(arena, &coarse, holder_of(tool_radius).radius);
    return coarse;
}

double site_part_under_holder(const Site *site, Vec2 place, double tool_radius, double lowest)
{
    Cutter holder = holder_of(tool_radius);
    return solid_drop(&site->shop->solid, &site->frame, &holder, place, site->clearance, lowest + FLATNESS);
}

/* ---- Bands ---- */

static Interval roof_heights(const Roof *roof)
{
    Interval heights = {roof->corners[0].z, roof->corners[0].z};
    return including(including(heights, roof->corners[1].z), roof->corners[2].z);
}

/* Every floor, and the foot of every wall that is to be finished. */
static void add_face_levels(Site *site)
{
    const Shop *shop = site->shop;
    for (Index face = 0; face < shop->part->brep.faces.count; face++) {
        bool is_floor = site->aspects[face] == FACE_FLOOR, is_wanted = site->is_wanted[face];
        if (!is_floor && !(is_wanted && site->aspects[face] == FACE_WALL))
            continue;
        Interval heights = site_face_extent(site, face).height;
        double level = is_floor ? heights.high : heights.low;
        if (is_floor || level > site->blank.low.z + FLATNESS)
            PUSH(site->arena, site->bands,
                 (Band){.floor = level, .has_floor_to_finish = is_floor && is_wanted});
    }
}

static void add_terraces(Site *site)
{
    double top = site->part_top,
           step = max2(site->shop->accuracy.terrace, (top - site->blank.low.z) / MOST_TERRACES);
    bool has_slope_below[MOST_TERRACES + 1] = {0};
    for (Index i = 0; i < site->roofs.count; i++) {
        const Roof *roof = &site->roofs.items[i];
        if (roof->face == NO_INDEX || site->aspects[roof->face] != FACE_SLOPE || !site->is_wanted[roof->face])
            continue;
        Interval heights = roof_heights(roof);
        int last = (int)min2((top - heights.low - FLATNESS) / step, MOST_TERRACES);
        for (int k = (int)max2((top - heights.high + FLATNESS) / step, 0); k <= last; k++)
            has_slope_below[k] = true;
    }
    Index face_levels = site->bands.count;
    for (int k = 1; k <= MOST_TERRACES; k++) {
        bool is_needed = has_slope_below[k];
        for (Index i = 0; i < face_levels && is_needed; i++)
            is_needed = fabs(site->bands.items[i].floor - (top - k * step)) > step / 3;
        if (is_needed)
            PUSH(site->arena, site->bands, (Band){.floor = top - k * step});
    }
}

static int compare_bands(const void *a, const void *b, void *user)
{
    (void)user;
    double first = ((const Band *)a)->floor, second = ((const Band *)b)->floor;
    return (first < second) - (first > second);
}

static void merge_equal_levels(Site *site)
{
    Band *bands = site->bands.items;
    array_sort(site->shop->job, bands, site->bands.count, sizeof *bands, compare_bands, NULL);
    Index kept = 0;
    for (Index i = 0; i < site->bands.count; i++)
        if (kept > 0 && bands[kept - 1].floor - bands[i].floor < FLATNESS)
            bands[kept - 1].has_floor_to_finish |= bands[i].has_floor_to_finish;
        else
            bands[kept++] = bands[i];
    site->bands.count = kept;
}

static void cast_shadows(Site *site)
{
    Shadow shadow = {0};
    double above = HUGE_VAL;
    for (Index i = 0; i < site->bands.count; i++) {
        Band *band = &site->bands.items[i];
        double level = band->floor + ABOVE_FLOOR;
        if (shadow_deepen(site->arena, &shadow, &site->roofs, level, above) || i == 0) {
            Outline outline = shadow_outline(site->arena, &shadow, site->shop->accuracy.mesh);
            band->outline = arena_copy(site->arena, &outline, 1, sizeof outline);
        } else {
            band->outline = band[-1].outline;
        }
        above = level;
    }
}

void site_survey(Site *site)
{
    site->part_top = site->blank.low.z;
    for (Index i = 0; i < site->roofs.count; i++)
        site->part_top = max2(site->part_top, roof_heights(&site->roofs.items[i]).high);
    survey_heights(site);

    double bottom = site->blank.low.z - site->shop->accuracy.allowance - BREAKTHROUGH;
    PUSH(site->arena, site->bands, (Band){.floor = site->part_top});
    PUSH(site->arena, site->bands, (Band){.floor = bottom});
    add_face_levels(site);
    add_terraces(site);
    merge_equal_levels(site);
    cast_shadows(site);
}

const Band *site_band_at(const Site *site, double z)
{
    for (Index i = 0; i < site->bands.count; i++)
        if (site->bands.items[i].floor <= z)
            return &site->bands.items[i];
    return NULL;
}

void site_close(Site *site)
{
    Shop *shop = site->shop;
    MilledSide side = {site->frame, site->stock, heights_coarse(shop->job->arena, &site->ceiling)};
    PUSH(shop->job->arena, shop->work.sides, side);
    arena_close(site->arena);
}
