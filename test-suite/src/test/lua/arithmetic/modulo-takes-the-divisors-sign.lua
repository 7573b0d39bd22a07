for _, a in ipairs({5, -5, 5.5, -5.5, 0, 6, 2 ^ 53, -2 ^ 31}) do print(a % 3, a % -3, a % 0.75, a % 1) end
