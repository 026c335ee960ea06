-- A style for osm2pgsql 1.8 or later. It makes the tables street_car, street_bike, street_foot and
-- place, which docs/openstreetmap.md describes. To change a speed or a rule, edit a copy of it.
--
--   osm2pgsql -O flex -S orienteering.lua -d town town.osm.pbf
--
-- osm2pgsql reads nodes, then ways, then relations. So a way knows its barriers when it is written,
-- but not its junctions or turn restrictions. Where those matter, it is written again in the second
-- stage.

if osm2pgsql.mode == 'append' then
    error('orienteering.lua cannot apply changes, since it needs the whole network. Import again.')
end

local function set_of(words)
    local set = {}
    for word in words:gmatch('[^%s;,]+') do
        set[word] = true
    end
    return set
end

----------------------------------------------------------------------------------------------------
-- The modes of travel
----------------------------------------------------------------------------------------------------

-- A mode's `keys` are its access tags, the most specific first. It may use the `roads` unless a tag
-- forbids it, and the `tagged_roads` if a tag for the mode allows it. Speeds are in km/h.

-- A car has two speeds: its mean in town, with lights and junctions, and the most in the country.
local CAR = {
    name = 'car',
    keys = { 'motorcar', 'motor_vehicle', 'vehicle', 'access' },
    roads = {
        motorway = { 85, 110 }, motorway_link = { 40, 60 },
        trunk = { 50, 90 }, trunk_link = { 35, 50 },
        primary = { 32, 75 }, primary_link = { 25, 45 },
        secondary = { 30, 65 }, secondary_link = { 25, 40 },
        tertiary = { 26, 55 }, tertiary_link = { 22, 35 },
        unclassified = { 22, 45 }, residential = { 20, 30 }, road = { 18, 30 },
        service = { 12, 20 }, living_street = { 8, 10 },
    },
    tagged_roads = { track = { 12, 20 }, pedestrian = { 6, 6 } },
    unpaved_speed = 20,
    destination_speed = 10,
    -- A small van, in metres and tonnes.
    size = { maxheight = 2.0, maxwidth = 2.0, maxweight = 3.5 },
    -- It takes this many seconds to turn round on these roads, and on others that is forbidden.
    u_turn_cost = 40,
    u_turn_roads = set_of('unclassified residential road service living_street track pedestrian'),
}

local BIKE = {
    name = 'bike',
    keys = { 'bicycle', 'vehicle', 'access' },
    roads = {
        trunk = 16, trunk_link = 16, primary = 16, primary_link = 16, secondary = 16,
        secondary_link = 16, tertiary = 16, tertiary_link = 16, unclassified = 16, cycleway = 16,
        residential = 15, road = 15, service = 13, living_street = 10, track = 12, path = 12,
    },
    tagged_roads = { footway = 10, pedestrian = 8, bridleway = 8, busway = 16 },
    unpaved_speed = 10,
    dismounted_speed = 4,
}

local FOOT = {
    name = 'foot',
    keys = { 'foot', 'access' },
    roads = { steps = 2.5, elevator = 2.5 },
    tagged_roads = { cycleway = 4.5, bridleway = 4.5, busway = 4.5 },
}
for road in pairs(set_of([[trunk trunk_link primary primary_link secondary secondary_link tertiary
    tertiary_link unclassified residential road service living_street track path footway pedestrian
    platform corridor]])) do
    FOOT.roads[road] = 4.5
end

local MODES = { CAR, BIKE, FOOT }

----------------------------------------------------------------------------------------------------
-- Access
----------------------------------------------------------------------------------------------------

local CLOSED, DESTINATION, OPEN = 0, 1, 2

-- Any other value, such as private, customers, delivery or use_sidepath, means closed.
local ACCESS = {
    yes = OPEN, permissive = OPEN, designated = OPEN, official = OPEN, public = OPEN,
    discouraged = OPEN, dismount = OPEN, optional_sidepath = OPEN, destination = DESTINATION,
}

local function access_of(value)
    local best = CLOSED
    for part in pairs(set_of(value)) do
        best = math.max(best, ACCESS[part] or CLOSED)
    end
    return best
end

-- The values of a tag such as "no @ (07:00-09:00); yes @ Su". The tables have no clock, so what
-- holds at some time counts as holding always. Conditions for heavy or large vehicles are left out.
local function conditional_values(tag)
    local values = {}
    local flat = (tag or ''):gsub('%b()', function(condition) return (condition:gsub(';', ',')) end)
    for value, condition in flat:gmatch('([%w_%-]+)%s*@([^;]*)') do
        local tonnes = tonumber(condition:match('weight%a*%s*>=?%s*([%d.]+)') or '')
        local metres = tonumber(condition:match('length%s*>=?%s*([%d.]+)') or '')
        if not (tonnes and tonnes >= CAR.size.maxweight or metres and metres >= 6) then
            values[#values + 1] = value
        end
    end
    return values
end

-- Returns the access that the tags give, or nil, and whether a tag for the mode itself gave it.
-- `direction` is ':forward', ':backward', or '' for a node.
local function tagged_access(mode, tags, direction)
    local worst = OPEN
    for _, mode_key in ipairs(mode.keys) do
        for _, key in ipairs({ mode_key .. direction, mode_key }) do
            if tags[key .. ':conditional'] then
                for _, value in ipairs(conditional_values(tags[key .. ':conditional'])) do
                    worst = math.min(worst, access_of(value))
                end
            end
            if tags[key] and tags[key] ~= 'unknown' then
                return math.min(worst, access_of(tags[key])), mode_key ~= 'access'
            end
        end
    end
    return worst < OPEN and worst or nil, false
end

-- Reads a limit such as 2.5, "2,5 m", 6'6" or "3500 kg", in metres or tonnes.
local function limit_of(value)
    local number, unit = (value or ''):gsub(',', '.'):match('^(%d+%.?%d*)%s*(.*)')
    if not number then
        return math.huge
    elseif unit:sub(1, 1) == "'" then
        return 0.3048 * tonumber(number) + 0.0254 * tonumber(unit:match('%d+') or '0')
    end
    return tonumber(number) * (({ kg = 0.001, lbs = 0.000454, st = 0.907, ft = 0.3048 })[unit] or 1)
end

local function fits(mode, tags)
    for key, size in pairs(mode.size or {}) do
        if math.min(limit_of(tags[key]), limit_of(tags[key .. ':physical'])) < size then
            return false
        end
    end
    return true
end

local function is_set(value)
    return value ~= nil and value ~= 'no'
end

local function is_roundabout(tags)
    return tags.junction == 'roundabout' or tags.junction == 'circular'
end

local function has_contraflow_lane(tags)
    for _, key in ipairs({ 'cycleway', 'cycleway:left', 'cycleway:right', 'cycleway:both' }) do
        local against = tags.oneway == '-1' and 'yes' or '-1'
        local oneway = tags[key .. ':oneway']
        if (tags[key] or ''):match('^opposite') or (tags[key] == 'lane' or tags[key] == 'track') and
            (oneway == against or oneway == 'no') then
            return true
        end
    end
    return false
end

-- The values of oneway that close each direction.
local CLOSED_BY = {
    [':forward'] = set_of('-1 reverse reversible'),
    [':backward'] = set_of('yes true 1 reversible'),
}

local function is_against_oneway(mode, tags, direction)
    if mode == FOOT then
        return CLOSED_BY[direction][tags['oneway:foot']] or
            tags.conveying == (direction == ':forward' and 'backward' or 'forward')
    end
    for _, mode_key in ipairs(mode.keys) do
        local key = mode_key == 'access' and 'oneway' or 'oneway:' .. mode_key
        for _, value in ipairs(conditional_values(tags[key .. ':conditional'])) do
            if CLOSED_BY[direction][value] then
                return true
            end
        end
        if tags[key] then
            return CLOSED_BY[direction][tags[key]]
        elseif mode_key == 'bicycle' and has_contraflow_lane(tags) then
            return false
        end
    end
    return direction == ':backward' and (is_roundabout(tags) or tags.highway:match('^motorway'))
end

local function way_access(mode, tags, direction)
    local is_usual = mode.roads[tags.highway] and not (mode ~= CAR and tags.motorroad == 'yes') and
        not (mode == CAR and (tags.service == 'emergency_access' or tags.service == 'bus'))
    if not (mode.roads[tags.highway] or mode.tagged_roads[tags.highway]) or
        tags.impassable == 'yes' or mode ~= FOOT and tags.smoothness == 'impassable' or
        mode == CAR and tags.area == 'yes' or
        not fits(mode, tags) or is_against_oneway(mode, tags, direction) then
        return CLOSED
    end
    local access, is_for_mode = tagged_access(mode, tags, direction)
    return (is_usual or is_for_mode) and (access or OPEN) or CLOSED
end

-- Any barrier that is not listed, such as a bollard, stops only cars.
local GATES = set_of([[gate lift_gate swing_gate sliding_gate bump_gate hampshire_gate toll_booth
    border_control cattle_grid entrance sally_port height_restrictor arch no]])
local FOOT_GATES = set_of('stile kissing_gate turnstile full-height_turnstile')
local WALLS = set_of('wall fence hedge retaining_wall ditch')
local LOW_KERBS = set_of('lowered flush no')

local function is_blocked(mode, tags)
    local access, is_for_mode = tagged_access(mode, tags, '')
    if access == CLOSED or not fits(mode, tags) then
        return true
    elseif is_for_mode then
        return false
    end
    local barrier = tags.barrier or 'entrance'
    if tags.locked == 'yes' or WALLS[barrier] then
        return true
    elseif barrier == 'kerb' then
        return mode == CAR and not LOW_KERBS[tags.kerb] and tags.highway ~= 'crossing'
    end
    return not GATES[barrier] and (mode == CAR or mode == BIKE and FOOT_GATES[barrier])
end

local function forbids_stopping(mode, tags)
    if is_set(tags.tunnel) or mode ~= CAR then
        return is_set(tags.tunnel)
    end
    return tags.highway:match('^motorway') ~= nil or tags.highway == 'trunk_link' or
        tags.highway == 'trunk' and is_set(tags.oneway) or tags.motorroad == 'yes' or
        is_set(tags.bridge) or is_roundabout(tags) or tags['parking:lane:both'] == 'no_stopping' or
        tags['parking:both:restriction'] == 'no_stopping'
end

----------------------------------------------------------------------------------------------------
-- Speeds
----------------------------------------------------------------------------------------------------

local UNPAVED = set_of('unpaved gravel dirt earth ground grass sand mud pebblestone woodchips')
local NAMED_LIMITS = {
    none = 150, motorway = 130, rural = 90, nsl_single = 96, nsl_dual = 112, urban = 50,
    living_street = 10, walk = 7,
}

-- The usual limit in town, and the highest that main roads in town have, which is 40 mph.
local TOWN_LIMIT, MAIN_ROAD_LIMIT = 50, 65

-- Reads a limit such as 50, "30 mph", "DE:zone30" or "FR:rural", in km/h.
local function speed_limit(tags, direction)
    local value = tags['maxspeed' .. direction] or tags.maxspeed or tags['maxspeed:type'] or ''
    local number = tonumber(value:match('%d+') or '0')
    if number > 0 then
        return value:match('mph') and 1.609 * number or number
    end
    return NAMED_LIMITS[value:match('[%a_]*$')]
end

local function car_speed(speeds, limit, is_rural)
    local in_town, in_country = speeds[1], speeds[2]
    if not limit then
        return is_rural and math.max(in_town, 0.85 * in_country) or in_town
    elseif limit <= (is_rural and TOWN_LIMIT or MAIN_ROAD_LIMIT) then
        return math.min(in_town * math.max(1, limit / TOWN_LIMIT), 0.7 * limit)
    end
    -- The share of the limit that is driven grows with it, since faster roads have fewer lights.
    return math.min(in_country, math.min(0.85, 0.4 + limit / 200) * limit)
end

local function speed_of(mode, tags, direction, access, is_rural)
    if access == CLOSED then
        return nil
    end
    local speed = mode.roads[tags.highway] or mode.tagged_roads[tags.highway]
    if mode == CAR then
        speed = car_speed(speed, speed_limit(tags, direction), is_rural)
    end
    return math.min(speed, UNPAVED[tags.surface] and mode.unpaved_speed or speed,
        access == DESTINATION and mode.destination_speed or speed,
        tags.bicycle == 'dismount' and mode.dismounted_speed or speed)
end

----------------------------------------------------------------------------------------------------
-- The tables
----------------------------------------------------------------------------------------------------

-- A style cannot see a way's vertices, so it cannot cut a way at a barrier. PostGIS does that, in
-- generated columns. `part` holds three numbers for each end of the row: the x and y of a vertex,
-- or NULL for the start of the way, and the share of the way's length by which the end lies beyond.
local function end_sql(first)
    local vertex = ('ST_SetSRID(ST_Point(part[%d], part[%d]), 4326)'):format(first, first + 1)
    return ('coalesce(ST_LineLocatePoint(way, %s), 0) + part[%d]'):format(vertex, first + 2)
end

-- A barrier can lie where the extract cuts a way off, and even then the row must be a line.
local START_SQL = ('least(%s, 1 - 1e-6)'):format(end_sql(1))
local LINE_SQL = ('CASE WHEN part IS NULL THEN way ELSE ST_LineSubstring(way, %s, ' ..
    'least(greatest(%s, %s + 1e-6), 1)) END'):format(START_SQL, end_sql(4), START_SQL)

local function generated_column(name, sql_type, expression)
    return {
        column = name, create_only = true,
        sql_type = ('%s GENERATED ALWAYS AS (%s) STORED'):format(sql_type, expression),
    }
end

local function cost_column(name, speed)
    return generated_column(name, 'float8',
        ('coalesce(3.6 * ST_Length((%s)::geography) / nullif(%s, 0), -1)'):format(LINE_SQL, speed))
end

for _, mode in ipairs(MODES) do
    mode.table = osm2pgsql.define_table({
        name = 'street_' .. mode.name,
        ids = { type = 'way', id_column = 'id' },
        columns = {
            { column = 'name', type = 'text' },
            { column = 'highway', type = 'text' },
            generated_column('geom', 'geometry(LineString, 4326)', LINE_SQL),
            cost_column('cost', 'kmh'),
            cost_column('reverse_cost', 'reverse_kmh'),
            { column = 'banned_turns', type = 'jsonb' },
            { column = 'only_turns', sql_type = 'bigint[]' },
            { column = 'u_turn_cost', type = 'real' },
            { column = 'no_stopping', type = 'boolean' },
            { column = 'kmh', type = 'real' },
            { column = 'reverse_kmh', type = 'real' },
            { column = 'way', type = 'linestring', projection = 4326, not_null = true },
            { column = 'part', sql_type = 'float8[]' },
        },
        indexes = { { column = 'geom', method = 'gist' } },
    })
    mode.barriers = {} -- for each node that stops the mode, its place
    mode.forward, mode.backward = {}, {} -- for each way that the mode may use, its access
    mode.turns = {} -- for each way, the rules on turning from it
end

-- osm2pgsql keeps these ids apart: that of a way is negated, and that of a relation is below -1e17.
local places = osm2pgsql.define_table({
    name = 'place',
    ids = { type = 'any', id_column = 'id' },
    columns = {
        { column = 'name', type = 'text' },
        { column = 'kind', type = 'text' },
        { column = 'opening_hours', type = 'text' },
        { column = 'geom', type = 'point', projection = 4326, not_null = true },
    },
})

----------------------------------------------------------------------------------------------------
-- The network, which the second stage needs
----------------------------------------------------------------------------------------------------

local nodes_of = {} -- for each way that some mode may use
local way_at = {} -- for each of their nodes, one way or a list of several
local changed_ways = {} -- those to write again that osm2pgsql has not been told of yet

local function remember_way(way, nodes)
    nodes_of[way] = nodes
    for _, node in ipairs(nodes) do
        local known = way_at[node]
        if type(known) == 'table' then
            known[#known + 1] = way
        else
            way_at[node] = known and { known, way } or way
        end
    end
end

local function ways_at(node)
    local known = way_at[node]
    return type(known) == 'table' and known or { known }
end

local function index_of(list, wanted)
    for i, item in ipairs(list) do
        if item == wanted then
            return i
        end
    end
end

local function best_access(mode, way)
    return math.max(mode.forward[way] or CLOSED, mode.backward[way] or CLOSED)
end

-- The ways of the mode that touch any of the nodes, and for each the first node that it touches.
local function ways_touching(mode, nodes)
    local ways, node_of = {}, {}
    for _, node in ipairs(nodes) do
        for _, way in ipairs(ways_at(node)) do
            if not node_of[way] and best_access(mode, way) ~= CLOSED then
                ways[#ways + 1], node_of[way] = way, node
            end
        end
    end
    return ways, node_of
end

local function with(list, item)
    local longer = {}
    for i, each in ipairs(list) do
        longer[i] = each
    end
    longer[#longer + 1] = item
    return longer
end

----------------------------------------------------------------------------------------------------
-- Country roads
----------------------------------------------------------------------------------------------------

-- A way is taken to be in the country if it is long and its junctions are far apart. These are
-- degrees: about a kilometre, and 400 m.
local RURAL_LENGTH, RURAL_SPACING = 0.01, 0.004

local road_lengths = {} -- for each way that a car may use, but service roads
local rural_roads = {}

local function count_side_roads(way)
    local nodes, count = nodes_of[way], 0
    for i = 2, #nodes - 1 do
        for _, other in ipairs(ways_at(nodes[i])) do
            if other ~= way and road_lengths[other] then
                count = count + 1
                break
            end
        end
    end
    return count
end

local function find_rural_roads()
    for way, length in pairs(road_lengths) do
        if length > RURAL_LENGTH and length / (1 + count_side_roads(way)) > RURAL_SPACING then
            rural_roads[way], changed_ways[#changed_ways + 1] = true, way
        end
    end
end

----------------------------------------------------------------------------------------------------
-- Turn restrictions
----------------------------------------------------------------------------------------------------

local function turns_from(mode, way)
    if not mode.turns[way] then
        mode.turns[way], changed_ways[#changed_ways + 1] = {}, way
    end
    return mode.turns[way]
end

-- `where` is 'all' for every row of the way, and 'first' or 'last' for a short row at that end.
local function rules_of(mode, way, where)
    local turns = turns_from(mode, way)
    turns[where] = turns[where] or { banned = {}, only = {} }
    return turns[where]
end

-- A rule on a row holds wherever the row meets the other way. If that is not only at `node`, the
-- rule goes on a short row of its own, at that end of the way.
local function rules_at(mode, from, node, to)
    local nodes, where = nodes_of[from], 'all'
    local is_first, is_last = nodes[1] == node, nodes[#nodes] == node
    for _, other in ipairs(nodes) do
        if is_first ~= is_last and other ~= node and index_of(ways_at(other), to) then
            where = is_first and 'first' or 'last'
        end
    end
    return rules_of(mode, from, where)
end

-- A vehicle may turn round at a stop. So a stop at the very start of a two-way street would let it
-- make a banned turn without leaving the junction. A short row with no stopping prevents that.
local function keep_junction_clear(mode, node, way)
    local nodes = nodes_of[way]
    if math.min(mode.forward[way] or CLOSED, mode.backward[way] or CLOSED) ~= CLOSED then
        for where, end_node in pairs({ first = nodes[1], last = nodes[#nodes] }) do
            if end_node == node then
                rules_of(mode, way, where)
            end
        end
    end
end

-- A stop ends a banned sequence, so none may lie on a via way. Returns the nodes that a restriction
-- passes.
local function keep_vias_clear(mode, node, path)
    local passed = { node }
    for i = 1, #path - 1 do
        turns_from(mode, path[i]).is_via = true
        for _, via_node in ipairs(nodes_of[path[i]]) do
            passed[#passed + 1] = via_node
        end
    end
    return passed
end

-- `path` lists the ways that may not follow `from` at `node`, one after the other.
local function ban(mode, from, node, path)
    if #path == 1 and path[1] == from then
        turns_from(mode, from).forbids_u_turn = true
    elseif best_access(mode, path[#path]) ~= CLOSED then
        table.insert(rules_at(mode, from, node, path[1]).banned, #path == 1 and path[1] or path)
    end
end

local function forbid(mode, from, node, path)
    ban(mode, from, node, path)
    for _, passed in ipairs(keep_vias_clear(mode, node, path)) do
        for _, exit in ipairs(ways_at(passed)) do
            if not (exit == from and passed == node or index_of(path, exit)) then
                keep_junction_clear(mode, passed, exit)
            end
        end
    end
end

local function allow_only(mode, from, node, path)
    local nodes, first = nodes_of[from], path[1]
    for _, passed in ipairs(keep_vias_clear(mode, node, path)) do
        keep_junction_clear(mode, passed, path[#path])
    end
    local is_at_end = node == nodes[1] or node == nodes[#nodes]
    if is_at_end and first ~= from and best_access(mode, first) ~= CLOSED then
        table.insert(rules_at(mode, from, node, first).only, first)
    else
        -- only_turns cannot say this.
        for _, exit in ipairs((ways_touching(mode, { node }))) do
            if exit ~= first then
                ban(mode, from, node, { exit })
            end
        end
    end

    local so_far = {}
    for i = 1, #path - 1 do
        so_far = with(so_far, path[i])
        for _, exit in ipairs((ways_touching(mode, nodes_of[path[i]]))) do
            if exit ~= path[i + 1] then
                ban(mode, from, node, with(so_far, exit))
            end
        end
    end
end

-- Follows all of the via ways from `node`, in whichever order they connect. Returns them in that
-- order with the node at which they end, or nothing.
local function follow(vias, node)
    local path = {}
    for _ = 1, #vias do
        local found
        for _, via in ipairs(vias) do
            local nodes = nodes_of[via]
            if not found and nodes and not index_of(path, via) and
                (nodes[1] == node or nodes[#nodes] == node) then
                found, node = via, nodes[1] == node and nodes[#nodes] or nodes[1]
            end
        end
        if not found then
            return nil
        end
        path[#path + 1] = found
    end
    return path, node
end

-- Returns the node at which a restriction leaves `from`, and the ways that follow up to `to`.
local function restricted_path(from, members, to)
    for _, node in ipairs(#members.via > 0 and nodes_of[from] or members.via_nodes) do
        local path, last = follow(members.via, node)
        if path and index_of(nodes_of[from], node) and
            (not nodes_of[to] or index_of(nodes_of[to], last)) then
            return node, with(path, to)
        end
    end
end

local function members_of(relation)
    local members = { from = {}, via = {}, to = {}, via_nodes = {} }
    for _, member in ipairs(relation.members) do
        if member.type == 'n' and member.role == 'via' then
            table.insert(members.via_nodes, member.ref)
        elseif member.type == 'w' and members[member.role] then
            table.insert(members[member.role], member.ref)
        end
    end
    return members
end

-- The values, such as no_left_turn, that a relation has for the mode at any time.
local function restrictions_for(mode, tags)
    local values, exceptions = {}, set_of(tags.except or '')
    local only_for = tags.type:match('^restriction:(.*)')
    if only_for and not index_of(mode.keys, only_for) then
        return values
    end
    for _, mode_key in ipairs(mode.keys) do
        if exceptions[mode_key] or mode == FOOT and mode_key == 'access' and not only_for then
            break
        end
        local key = mode_key == 'access' and 'restriction' or 'restriction:' .. mode_key
        for _, value in ipairs(conditional_values(tags[key .. ':conditional'])) do
            values[#values + 1] = value
        end
        if tags[key] then
            return with(values, tags[key])
        end
    end
    return values
end

local function add_restriction(mode, value, members)
    local add = value:match('^only_') and allow_only or value:match('^no_') and forbid
    if not add or value:match('_on_red$') then
        return
    end
    for _, from in ipairs(members.from) do
        for _, to in ipairs(best_access(mode, from) ~= CLOSED and members.to or {}) do
            local node, path = restricted_path(from, members, to)
            if node then
                add(mode, from, node, path)
            end
        end
    end
end

local function add_restrictions(relation)
    for _, mode in ipairs(MODES) do
        for _, value in ipairs(restrictions_for(mode, relation.tags)) do
            add_restriction(mode, value, members_of(relation))
        end
    end
end

----------------------------------------------------------------------------------------------------
-- No through traffic
----------------------------------------------------------------------------------------------------

-- A stop ends a banned sequence. So a ban on every way across a zone of access=destination leaves
-- the zone open to just those who stop in it.

-- A part of the network with more nodes than this is taken to connect to all the rest.
local LARGE_NETWORK = 1000

-- A row takes 1,000 ids. A zone that needs more than these has only its low speed to protect it.
local MAX_ZONE_IDS = 800

-- The nodes that open ways lead to from `start`, or from which they lead to it. False if many.
-- `known` holds the earlier answers.
local function reach(mode, start, ahead, behind, known)
    local reached, queue = { [start] = true }, { start }
    local function visit(node)
        if node and not reached[node] and not mode.barriers[node] then
            reached[node], queue[#queue + 1] = true, node
        end
    end
    for _, node in ipairs(queue) do
        for _, way in ipairs(ways_at(node)) do
            local at = index_of(nodes_of[way], node)
            visit(ahead[way] == OPEN and nodes_of[way][at + 1])
            visit(behind[way] == OPEN and nodes_of[way][at - 1])
        end
        if #queue > LARGE_NETWORK or known[node] == false then
            return false
        end
    end
    return reached
end

-- Streets behind a zone belong to it, and may be reached through it.
local function has_way_round(mode, entry, exit)
    if mode.reach_from[entry] == nil then
        mode.reach_from[entry] = reach(mode, entry, mode.forward, mode.backward, mode.reach_from)
    end
    if mode.reach_to[exit] == nil then
        mode.reach_to[exit] = reach(mode, exit, mode.backward, mode.forward, mode.reach_to)
    end
    local from, to = mode.reach_from[entry], mode.reach_to[exit]
    return not (from and not from[exit] or to and not to[entry])
end

-- Adds each continuation of `path` that leaves the zone or comes back to one of its own ways.
local function list_crossings(mode, entry, path, crossings)
    local ways, node_of = ways_touching(mode, nodes_of[path[#path]])
    for _, way in ipairs(ways) do
        if crossings.ids > MAX_ZONE_IDS then
            return
        end
        local is_in_zone = best_access(mode, way) == DESTINATION
        if is_in_zone and not index_of(path, way) then
            crossings.ids = crossings.ids + 1
            list_crossings(mode, entry, with(path, way), crossings)
        elseif is_in_zone or has_way_round(mode, entry, node_of[way]) then
            crossings[#crossings + 1], crossings.ids = with(path, way), crossings.ids + #path + 1
        end
    end
end

local function ban_crossings_from(mode, from)
    local crossings = { ids = 0 }
    local ways, node_of = ways_touching(mode, nodes_of[from])
    for _, way in ipairs(ways) do
        if best_access(mode, way) == DESTINATION then
            list_crossings(mode, node_of[way], { way }, crossings)
        end
    end
    for _, path in ipairs(crossings.ids <= MAX_ZONE_IDS and crossings or {}) do
        ban(mode, from, nil, path)
    end
end

local function ban_through_traffic(mode)
    mode.reach_from, mode.reach_to = {}, {}
    local is_done = {}
    for way, nodes in pairs(nodes_of) do
        if best_access(mode, way) == DESTINATION then
            for _, from in ipairs((ways_touching(mode, nodes))) do
                if best_access(mode, from) == OPEN and not is_done[from] then
                    is_done[from] = true
                    ban_crossings_from(mode, from)
                end
            end
        end
    end
end

----------------------------------------------------------------------------------------------------
-- Writing the rows
----------------------------------------------------------------------------------------------------

-- Lines connect where they share a vertex, so a row ends this far before a barrier: about 5 cm.
local GAP_DEGREES = 5e-7

-- The length of a short row at the end of a way: about a metre.
local SHORT_ROW_DEGREES = 1e-5

local function position(share, barrier)
    return (barrier and ('%.7f,%.7f,'):format(barrier.x, barrier.y) or 'NULL,NULL,') ..
        ('%.17g'):format(share)
end

-- The rows of a way. Each has its ends as `part` holds them, and may have rules of its own.
local function parts_of(mode, nodes, turns, length)
    local gap = math.min(GAP_DEGREES / length, 0.1)
    local function short_row(next_node)
        return mode.barriers[next_node] and gap or math.min(SHORT_ROW_DEGREES / length, 0.1)
    end
    local parts, start, seen = {}, position(0), { [nodes[1]] = true }
    local function end_part(finish, next_start, rules)
        parts[#parts + 1] = { ends = '{' .. start .. ',' .. finish .. '}', rules = rules }
        start = next_start
    end

    if mode.barriers[nodes[1]] then
        start = position(gap)
    elseif turns.first then
        local cut = position(short_row(nodes[2]))
        end_part(cut, cut, turns.first)
    end
    for i = 2, #nodes - 1 do
        local barrier = nodes[i] ~= nodes[i - 1] and mode.barriers[nodes[i]]
        if barrier and seen[nodes[i]] then
            return parts -- PostGIS could not find the second pass, so the rest is left out.
        elseif barrier then
            seen[nodes[i]] = true
            end_part(position(-gap, barrier), position(gap, barrier))
        end
    end
    if mode.barriers[nodes[#nodes]] then
        end_part(position(1 - gap))
    elseif turns.last then
        local cut = position(1 - short_row(nodes[#nodes - 1]))
        end_part(cut, cut)
        end_part(position(1), nil, turns.last)
    elseif start == position(0) then
        return { {} }
    else
        end_part(position(1))
    end
    return parts
end

-- One of the two lists, of the whole way's rules and the row's own together. Nil if it is empty.
local function joined(list, way_rules, row_rules)
    local items = {}
    for _, rules in ipairs({ way_rules or {}, row_rules or {} }) do
        for _, item in ipairs(rules[list] or {}) do
            items[#items + 1] = item
        end
    end
    return items[1] and items
end

local function u_turn_cost(mode, tags, turns)
    -- The point at which a short row is cut off is no place to turn round.
    if turns.forbids_u_turn or turns.first or turns.last then
        return -1
    end
    return mode.u_turn_cost and (mode.u_turn_roads[tags.highway] and mode.u_turn_cost or -1)
end

local function add_street(mode, object, line)
    local tags, turns, length = object.tags, mode.turns[object.id] or {}, line:length()
    local is_rural = rural_roads[object.id]
    if mode == CAR and tags.highway ~= 'service' then
        road_lengths[object.id] = length
    end
    for _, part in ipairs(parts_of(mode, object.nodes, turns, length)) do
        local only = joined('only', turns.all, part.rules)
        mode.table:insert({
            name = tags.name or tags.ref,
            highway = tags.highway,
            banned_turns = joined('banned', turns.all, part.rules),
            only_turns = only and '{' .. table.concat(only, ',') .. '}',
            u_turn_cost = u_turn_cost(mode, tags, turns),
            no_stopping = part.rules ~= nil or turns.is_via or forbids_stopping(mode, tags),
            kmh = speed_of(mode, tags, ':forward', mode.forward[object.id], is_rural),
            reverse_kmh = speed_of(mode, tags, ':backward', mode.backward[object.id], is_rural),
            way = line,
            part = part.ends,
        })
    end
end

local function add_streets(object)
    local line, is_used = object:as_linestring(), false
    for _, mode in ipairs(line:is_null() and {} or MODES) do
        local forward = way_access(mode, object.tags, ':forward')
        local backward = way_access(mode, object.tags, ':backward')
        if forward ~= CLOSED or backward ~= CLOSED then
            mode.forward[object.id], mode.backward[object.id], is_used = forward, backward, true
            add_street(mode, object, line)
        end
    end
    if is_used and osm2pgsql.stage == 1 then
        remember_way(object.id, object.nodes)
    end
end

-- The first of these keys that an object has gives its kind. The last four need a name.
local PLACE_KEYS = {
    'shop', 'tourism', 'amenity', 'historic', 'leisure', 'craft', 'office', 'healthcare',
}
local NEEDS_NAME = set_of('leisure craft office healthcare')

-- `shape_of` is called only for a place, since it is slow.
local function add_place(object, shape_of)
    local tags = object.tags
    for _, key in ipairs(PLACE_KEYS) do
        if is_set(tags[key]) and (tags.name or not NEEDS_NAME[key]) and object.id ~= 0 then
            places:insert({
                name = tags.name,
                kind = tags[key] == 'yes' and key or tags[key],
                opening_hours = tags.opening_hours,
                geom = shape_of(object):centroid(),
            })
            return
        end
    end
end

local function node_shape(object)
    return object:as_point()
end

-- An outline that the extract cuts off is no polygon, but it still has a middle.
local function way_shape(object)
    local polygon = object:as_polygon()
    return polygon:is_null() and object:as_linestring() or polygon
end

local function relation_shape(object)
    local polygon = object:as_multipolygon()
    return polygon:is_null() and object:as_multilinestring() or polygon
end

----------------------------------------------------------------------------------------------------
-- What osm2pgsql calls
----------------------------------------------------------------------------------------------------

function osm2pgsql.process_node(object)
    add_place(object, node_shape)
    for _, mode in ipairs((object.tags.barrier or object.tags.entrance) and MODES or {}) do
        if is_blocked(mode, object.tags) then
            local x, y = object:get_bbox()
            mode.barriers[object.id] = { x = x, y = y }
        end
    end
end

function osm2pgsql.process_way(object)
    add_place(object, way_shape)
    if object.tags.highway then
        add_streets(object)
    end
end

local has_seen_relation = false

-- Names the ways to write again. The first call is also the first moment that all ways are known.
function osm2pgsql.select_relation_members(relation)
    changed_ways = {}
    if not has_seen_relation then
        has_seen_relation = true
        find_rural_roads()
        for _, mode in ipairs(MODES) do
            ban_through_traffic(mode)
        end
    end
    if (relation.tags.type or ''):match('^restriction') then
        add_restrictions(relation)
    end
    return { ways = changed_ways }
end

function osm2pgsql.process_relation(object)
    if object.tags.type == 'multipolygon' then
        add_place(object, relation_shape)
    end
end
