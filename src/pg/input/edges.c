#include "postgres.h"

#include "miscadmin.h"

#include "pg/input/edges.h"
#include "pg/input/query.h"
#include "pg/postgis/ewkb.h"
#include "pg/postgis/srid.h"

/* So that squares of distances stay finite. */
#define MAX_COORDINATE 1e150

enum {
    EDGE_ID,
    EDGE_SOURCE,
    EDGE_TARGET,
    EDGE_COST,
    EDGE_REVERSE_COST,
    EDGE_GEOM,
    EDGE_COLUMNS
};

static const Slip slips[] = {
    {"reverse_cost_s reverse_co reversecost reverse_costs rev_cost rcost cost_reverse",
     "reverse_cost", "Without a column \"reverse_cost\", every edge is one-way. Name one with AS."},
    {0}};

typedef struct {
    Call *call;
    const PointFormat *points;
    const Spheroid *spheroid;
    MemoryContext memory; /* that outlasts a row */
    PointFormat lines;    /* for the send function of their type */
    EdgeTable table;

    EwkbLine line; /* of the row at hand */
    EdgeRow *row;
    Network network;
} Reader;

static double read_cost(const UserQuery *query, int column)
{
    double cost = query_is_null(query, column) ? -1 : query_number(query, column);
    if (isnan(cost))
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("%s is NaN", label_text(query_label(query, column))),
                errhint("A negative or NULL cost closes that direction."));
    return cost < 0 ? INFINITY : fabs(cost);
}

static void refuse_shape(const EwkbLine *line, EwkbContent content, Label label)
{
    if (content == EWKB_MALFORMED)
        ereport(ERROR, errcode(ERRCODE_INVALID_BINARY_REPRESENTATION),
                errmsg("%s has a binary form that is not valid EWKB", label_text(label)));
    if (line->line_count > 1)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("%s is a MULTILINESTRING of %u lines, not one line", label_text(label),
                       line->line_count),
                errhint("Join its parts with ST_LineMerge, or make each an edge of its own."));
    if (content == EWKB_OTHER_SHAPE)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("%s is a %s, not a line", label_text(label), ewkb_type_name(line->type)),
                errhint("An edge is a LINESTRING from its source to its target. ST_CurveToLine "
                        "makes one of a curve."));
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("%s %s", label_text(label),
                   content == EWKB_EMPTY ? "is empty" : "has only one point"),
            errhint("An edge is a LINESTRING from its source to its target."));
}

static void read_line(Reader *reader, const UserQuery *query)
{
    Datum value = query_value(query, EDGE_GEOM);
    if (!OidIsValid(reader->lines.type)) {
        MemoryContext row = MemoryContextSwitchTo(reader->memory);
        point_format_init(&reader->lines, query->columns[EDGE_GEOM].type);
        MemoryContextSwitchTo(row);
    }
    const bytea *ewkb = SendFunctionCall(&reader->lines.send, value);
    EwkbLine *line = &reader->line;
    EwkbContent content =
        ewkb_read_line((const uint8_t *)VARDATA(ewkb), VARSIZE(ewkb) - VARHDRSZ, line);
    if (content != EWKB_LINE || line->point_count < 2)
        refuse_shape(line, content, query_label(query, EDGE_GEOM));

    const PointFormat *points = reader->points;
    if (line->srid != points->srid)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("%s has SRID %d, but %s has SRID %d",
                       label_text(query_label(query, EDGE_GEOM)), line->srid,
                       label_text(points->first), points->srid),
                line->srid == 0 || points->srid == 0
                    ? errhint("Give the edges and the points their SRID with ST_SetSRID.")
                    : errhint("Bring the edges and the points to one SRID with ST_Transform."));
}

static void copy_points(const Reader *reader, const UserQuery *query, Edge *edge)
{
    for (int i = 0; i < edge->point_count; i++) {
        double *point = edge->line + (size_t)i * edge->dimensions;
        ewkb_line_point(&reader->line, i, point);
        for (int axis = 0; axis < edge->dimensions; axis++) {
            if (!(fabs(point[axis]) <= MAX_COORDINATE))
                ereport(
                    ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                    errmsg("%s has a coordinate that is %s",
                           label_text(query_label(query, EDGE_GEOM)), number_text(point[axis])),
                    errhint("Coordinates must be finite, and at most %g in size.", MAX_COORDINATE));
            point[axis] += 0.0; /* -0 becomes 0 */
        }
        if (reader->spheroid && fabs(point[1]) > 90)
            edges_refuse_latitude(query_label(query, EDGE_GEOM), point[1], reader->line.srid);
        CHECK_FOR_INTERRUPTS();
    }
}

void edges_refuse_latitude(Label label, double latitude, int32 srid)
{
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("%s has a latitude of %s, in SRID %d", label_text(label), number_text(latitude),
                   srid),
            errhint("X is longitude and Y is latitude. ST_SetSRID only labels coordinates, and "
                    "ST_Transform converts them."));
}

static void add_row(void *argument)
{
    Reader *reader = argument;
    reader->row =
        edge_table_add(&reader->table, (int)reader->line.point_count, 2 + reader->line.has_z);
}

static void take_edge(const UserQuery *query, void *context)
{
    Reader *reader = context;
    if (reader->table.count == MAX_EDGES)
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("edges_sql returns more than the limit of %d edges", MAX_EDGES),
                errhint("Select only the edges near the points."));
    int64 id = query_integer(query, EDGE_ID);
    read_line(reader, query);
    call_guard(reader->call, add_row, reader);

    EdgeRow *row = reader->row;
    row->edge.id = id;
    for (int end = 0; end < 2; end++) {
        row->vertex_ids[end] = query_integer(query, EDGE_SOURCE + end);
        row->edge.cost[end] = read_cost(query, EDGE_COST + end);
    }
    copy_points(reader, query, &row->edge);
}

static void build_network(void *argument)
{
    Reader *reader = argument;
    reader->network = network_new(&reader->table, reader->spheroid);
}

Network edges_read(Call *call, const char *sql, Oid geometry_type, const PointFormat *points)
{
    Reader reader = {call, points, .memory = CurrentMemoryContext, .table = {.host = &call->host}};
    if (srid_is_lon_lat(geometry_type, points->srid))
        reader.spheroid = srid_spheroid(geometry_type, points->srid);

    Column columns[EDGE_COLUMNS] = {
        [EDGE_ID] = {.name = "id", .holds = COLUMN_INTEGER, .needed = true},
        [EDGE_SOURCE] = {.name = "source", .holds = COLUMN_INTEGER, .needed = true},
        [EDGE_TARGET] = {.name = "target", .holds = COLUMN_INTEGER, .needed = true},
        [EDGE_COST] = {.name = "cost", .holds = COLUMN_DURATION, .needed = true},
        [EDGE_REVERSE_COST] = {.name = "reverse_cost", .holds = COLUMN_DURATION},
        [EDGE_GEOM] = {
            .name = "geom", .alias = "the_geom", .holds = COLUMN_SPATIAL, .needed = true}};
    UserQuery query = {.name = "edges_sql",
                       .row_name = "edge",
                       .columns = columns,
                       .column_count = EDGE_COLUMNS,
                       .geometry_type = geometry_type,
                       .slips = slips,
                       .slip_notice = NOTICE_MISNAMED_EDGE_COLUMN,
                       .take_row = take_edge,
                       .context = &reader};
    query_run(call, &query, sql);
    if (reader.table.count == 0)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("edges_sql returns no edges"));
    call_guard(call, build_network, &reader);
    return reader.network;
}
