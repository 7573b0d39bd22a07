local t = setmetatable({present = 1}, {__newindex = function(t, key, value)
  print("new", key, value)
  rawset(t, key, value)
end})
t.present = 2
t.absent = 3
t.absent = 4
t.present = nil
t.present = 5
t.nothing = nil
