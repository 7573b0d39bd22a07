-- Tables that turn large, move their keys to a list, and turn plain again.
local map = {}
for i = 1, 68000 do map[i + 0.5] = i end
for i = 1, 5000 do map[i] = i end
assert(map[67999.5] == 67999 and #map == 5000)
map = {}
for i = 140000, 1, -1 do map[i] = i end
assert(#map == 140000)
