local count, saved = 0, {}
repeat
  count = count + 1
  local done = count == 3
  saved[count] = function() return done end
until done
print(saved[1](), saved[2](), saved[3]())
