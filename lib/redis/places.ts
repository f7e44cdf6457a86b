// Where each group stands in the stream. A sender trims by that, and may lack the permissions to look
// for itself, so members also note it in the record.

/** The end of the name of the group that only wakes another's idle members. It holds nothing. */
export const BELL_SUFFIX = ':emitpipe:bell';

/**
 * Reads a group's oldest pending entry, and the record's `last`. A place is the group's `cursor`, the
 * least ID that it has yet to be given, and the least that it has yet to finish.
 */
export const PLACE = `
local function placeOf(name, cursor)
  -- A group may start past the stream's end, even at the highest ID there is.
  local last = fieldOf(record, 'last') or '0-0'
  local time, sequence = (isBefore(cursor, last) and cursor or last):match('(%d+)-(%d+)')
  local unread = #sequence < 14 and time .. '-' .. sequence + 1 or string.format('%.0f-0', time + 1)
  local oldest = redis.call('XPENDING', stream, name, '-', '+', 1)[1]
  local unfinished = oldest and isBefore(oldest[1], unread) and oldest[1] or unread
  return { name = name, cursor = cursor, unread = unread, unfinished = unfinished }
end`;

/** Reads the stream's groups, whoever made them. */
export const FIND_PLACES = `
local function findPlaces()
  local places = {}
  for name, info in pairs(infoOn('GROUPS', stream)) do
    if name:sub(-${BELL_SUFFIX.length}) ~= '${BELL_SUFFIX}' then
      places[#places + 1] = placeOf(name, info['last-delivered-id'])
    end
  end
  return places
end`;

/** Writes the record's `place:<group>`. */
export const NOTE_PLACE = `
local function notePlace(place)
  redis.call('HSET', record, 'place:' .. place.name, cjson.encode(place))
end`;

/** Writes the record's `places`, which lists the groups, and each one's place. */
export const NOTE_PLACES = `
local names = {}
for index, place in ipairs(findPlaces()) do
  names[index] = place.name
  notePlace(place)
end
redis.call('HSET', record, 'places', cjson.encode(names))`;

/** Reads what members have noted. Those of 1.2 note nothing. */
export const NOTED_PLACES = `
local function notedPlaces()
  local names, places = fieldOf(record, 'places'), {}
  if not names then return nil end
  for index, name in ipairs(cjson.decode(names)) do
    places[index] = cjson.decode(fieldOf(record, 'place:' .. name))
  end
  return places
end`;
