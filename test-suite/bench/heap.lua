-- Fills the heap with the shapes that are hard on heap tools: one long chain, a random graph, and
-- records under distinct string keys. Usage: heap.lua OBJECTS [SNAPSHOT-BEFORE-THE-LAST-TENTH]
local tenth = tonumber(arg[1]) / 10

for _ = 1, 3 * tenth do
  list = { next = list }
end

graph = {}
for index = 1, 3 * tenth do
  graph[index] = { graph[math.random(index)], graph[math.random(index)] }
end

records = {}
for index = 1, tenth do
  records["https://example.org/orders/" .. index] = { id = index, tags = {} }
end

if arg[2] then
  require("jlua.gc").snapshot(arg[2])
end

late = {}
for index = 1, tenth do
  late[index] = {}
end
