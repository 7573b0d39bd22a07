local t, nan = {}, 0 / 0
print(t[nil], t[nan], rawget(t, nil))
print(pcall(function() t[nil] = 1 end))
print(pcall(function() t[nan] = nil end))
print(pcall(rawset, t, nan, 1))
print(pcall(function() return {[nil] = 1} end))
