-- Asserts that a call raises an error whose message matches a pattern.
return function(expected, f, ...)
  local ok, message = pcall(f, ...)
  assert(not ok and tostring(message):find(expected), ("line %d: %s"):format(debug.getinfo(2, "l").currentline, tostring(message):sub(1, 200)))
end
