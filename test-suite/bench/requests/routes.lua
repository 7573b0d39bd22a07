-- Finds the cheapest way across a grid, with a binary heap.
local Queue = {}
Queue.__index = Queue

function Queue:push(item)
  local at = #self + 1
  while at > 1 and self[math.floor(at / 2)].cost > item.cost do
    self[at] = self[math.floor(at / 2)]
    at = math.floor(at / 2)
  end
  self[at] = item
end

function Queue:pop()
  local first, last, at = self[1], table.remove(self), 1
  while at * 2 <= #self do
    local child = at * 2
    if child < #self and self[child + 1].cost < self[child].cost then child = child + 1 end
    if self[child].cost >= last.cost then break end
    self[at], at = self[child], child
  end
  if #self > 0 then self[at] = last end
  return first
end

local size, grid = 70, {}
for y = 1, size do
  grid[y] = {}
  for x = 1, size do grid[y][x] = {height = (x * 37 + y * 91 + x * y) % 23 + 1} end
end
local steps, queue = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}}, setmetatable({}, Queue)
queue:push({x = 1, y = 1, cost = 0})
while #queue > 0 do
  local place = queue:pop()
  for _, step in ipairs(steps) do
    local x, y = place.x + step[1], place.y + step[2]
    local cell = grid[y] and grid[y][x]
    if cell and (not cell.best or place.cost + cell.height < cell.best) then
      cell.best = place.cost + cell.height
      queue:push({x = x, y = y, cost = cell.best})
    end
  end
end
return grid[size][size].best
