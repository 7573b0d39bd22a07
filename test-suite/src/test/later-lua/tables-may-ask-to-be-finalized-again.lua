local times, saved = 0
local meta = {}
function meta.__gc(self)
  times = times + 1
  if times < 3 then setmetatable(self, meta) else saved = self end
end
local function make() setmetatable({"whole"}, meta) end
make()
for _ = 1, 5 do collectgarbage() end
print(times, saved[1])
saved = nil
collectgarbage()
print(times)
