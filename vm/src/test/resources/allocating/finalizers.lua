local cache, notes, revived = setmetatable({}, {__mode = "v"}), setmetatable({}, {__mode = "k"}), {}
for i = 1, 6 do
  local proxy = newproxy(true)
  getmetatable(proxy).__gc = function(object) revived[#revived + 1] = {object, notes[object]} end
  cache[i], notes[proxy] = proxy, {"note " .. i}
  setmetatable({}, {__gc = function() revived[#revived + 1] = {} end})
end
collectgarbage()
assert(require("jlua.gc").stats().cycles > 0)
