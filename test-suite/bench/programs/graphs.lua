-- Graph algorithms on objects: shortest paths, a spanning tree and strong components.
local seed
local function random(limit)
  seed = seed * 16807 % 2147483647
  return seed % limit + 1
end

local function class(parent)
  local new = {}
  new.__index = new
  return setmetatable(new, parent)
end

local Heap = class()
function Heap.new(before) return setmetatable({items = {}, size = 0, before = before}, Heap) end
function Heap:isEmpty() return self.size == 0 end
function Heap:precedes(i, j) return self.before(self.items[i], self.items[j]) end
function Heap:swap(i, j) self.items[i], self.items[j] = self.items[j], self.items[i] end

function Heap:push(item)
  self.size = self.size + 1
  self.items[self.size] = item
  local child, parent = self.size, math.floor(self.size / 2)
  while child > 1 and self:precedes(child, parent) do
    self:swap(child, parent)
    child, parent = parent, math.floor(parent / 2)
  end
end

function Heap:pop()
  local top = self.items[1]
  self:swap(1, self.size)
  self.items[self.size], self.size = nil, self.size - 1
  local parent = 1
  while parent * 2 <= self.size do
    local child = parent * 2
    if child < self.size and self:precedes(child + 1, child) then child = child + 1 end
    if not self:precedes(child, parent) then break end
    self:swap(child, parent)
    parent = child
  end
  return top
end

local Partition = class()
function Partition.new() return setmetatable({parents = {}}, Partition) end

function Partition:find(item)
  local parents = self.parents
  while parents[item] do
    local parent = parents[item]
    parents[item] = parents[parent] or parent
    item = parent
  end
  return item
end

function Partition:join(a, b)
  a, b = self:find(a), self:find(b)
  if a ~= b then self.parents[a] = b end
  return a ~= b
end

local Vertex = class()
function Vertex.new(id) return setmetatable({id = id, edges = {}}, Vertex) end
function Vertex:connect(target, cost) table.insert(self.edges, {from = self, to = target, cost = cost}) end

function Vertex:eachEdge(visit)
  for _, edge in ipairs(self.edges) do visit(edge) end
end

local Graph = class()
local function cheaper(a, b) return a.cost < b.cost end

function Graph.random(size, degree)
  local vertices = {}
  for id = 1, size do vertices[id] = Vertex.new(id) end
  for _ = 1, size * degree do vertices[random(size)]:connect(vertices[random(size)], random(100)) end
  return setmetatable({vertices = vertices}, Graph)
end

function Graph:totalDistanceFrom(id)
  local settled, frontier, total = {}, Heap.new(cheaper), 0
  frontier:push({vertex = self.vertices[id], cost = 0})
  while not frontier:isEmpty() do
    local path = frontier:pop()
    if not settled[path.vertex] then
      settled[path.vertex], total = true, total + path.cost
      path.vertex:eachEdge(function(edge)
        if not settled[edge.to] then frontier:push({vertex = edge.to, cost = path.cost + edge.cost}) end
      end)
    end
  end
  return total
end

function Graph:spanningCost()
  local edges, forest, total = Heap.new(cheaper), Partition.new(), 0
  for _, vertex in ipairs(self.vertices) do
    vertex:eachEdge(function(edge) edges:push(edge) end)
  end
  while not edges:isEmpty() do
    local edge = edges:pop()
    if forest:join(edge.from, edge.to) then total = total + edge.cost end
  end
  return total
end

function Graph:countComponents()
  local order, done, stack, visited, count = {}, {}, {}, 0, 0
  local function visit(vertex)
    visited = visited + 1
    order[vertex] = visited
    local lowest = visited
    table.insert(stack, vertex)
    for _, edge in ipairs(vertex.edges) do
      if not done[edge.to] then lowest = math.min(lowest, order[edge.to] or visit(edge.to)) end
    end
    if lowest == order[vertex] then
      count = count + 1
      while not done[vertex] do done[table.remove(stack)] = true end
    end
    return lowest
  end
  for _, vertex in ipairs(self.vertices) do
    if not order[vertex] then visit(vertex) end
  end
  return count
end

local function run()
  seed = 7
  local graph, distance, components = Graph.random(3000, 4), 0, 0
  for id = 1, 8 do distance = distance + graph:totalDistanceFrom(id) end
  for _ = 1, 30 do components = components + Graph.random(600, 2):countComponents() end
  return ("%d %d %d"):format(distance, graph:spanningCost(), components)
end

if ... then return run end
print(run())
