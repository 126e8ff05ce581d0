vim.filetype.add({ extension = { hz = "hazel" } })
