local values, i = {false, 0, ""}, 0
for value in function() i = i + 1 return values[i] end do print(value) end
