-- What the jobs of this folder share. They run in the corpus's folder, and each prints one line.
local lfs = require("lfs")
local job = {}

function job.read(name)
  local file = assert(io.open(name, "rb"))
  local text = file:read("*a")
  file:close()
  return text
end

-- Returns the files under a folder whose names end as given, sorted.
function job.files(folder, ending, found)
  found = found or {}
  for name in lfs.dir(folder) do
    local path = folder .. "/" .. name
    if name:sub(1, 1) ~= "." then
      if lfs.attributes(path, "mode") == "directory" then
        job.files(path, ending, found)
      elseif name:sub(-#ending) == ending then
        found[#found + 1] = path
      end
    end
  end
  table.sort(found)
  return found
end

local seed = 1

-- A whole number from 1 to n, the same on every Lua.
function job.random(n)
  seed = seed * 16807 % 2147483647
  return seed % n + 1
end

local words = {}
for word in ([[order invoice river stone "quoted" café table window 42 pilot garden north <tag> a&b
  signal paper winter market engine yellow]]):gmatch("%S+") do words[#words + 1] = word end

function job.words(count)
  local chosen = {}
  for i = 1, count do chosen[i] = words[job.random(#words)] end
  return table.concat(chosen, " ")
end

-- Records such as a web service exchanges.
function job.orders(count)
  local orders = {}
  for id = 1, count do
    local items = {}
    for i = 1, job.random(6) do
      items[i] = {name = job.words(2), count = job.random(20), price = job.random(99999) / 100}
    end
    orders[id] = {
      id = id, paid = id % 3 == 0, note = job.words(job.random(12)), items = items,
      customer = {name = job.words(2), city = job.words(1), tags = {job.words(1), job.words(1)}},
    }
  end
  return orders
end

return job
