local notes, cache = setmetatable({}, {__mode = "k"}), setmetatable({}, {__mode = "v"})
local function make()
  local object = setmetatable({child = {}}, {__gc = function(self)
    print(notes[self].text, notes[notes[self]], cache.object, cache.child)
  end})
  notes[object] = {text = "still here"}
  notes[notes[object]] = "and here"
  cache.object, cache.child = object, object.child
end
collectgarbage("stop")
make()
collectgarbage()
print(next(notes) ~= nil)
collectgarbage()
print(next(notes))
