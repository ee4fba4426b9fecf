" From the repository root: vim -Nu NONE -i NONE -es -S editors/vim/test/run.vim

set encoding=utf-8 noswapfile
set runtimepath^=editors/vim
let g:costgame_server = ''
filetype plugin indent on
syntax on

" The letters of editors/test/scopes.txt, by the standard group that a syntax group links to.
let s:letters = {'Keyword': 'k', 'Identifier': 'v', 'PreProc': 'p', 'Type': 't', 'Function': 'f'}
call extend(s:letters, {'Number': 'n', 'Boolean': 'l', 'Comment': 'c', 'SpecialComment': 'r'})

function! s:Letter(line, column) abort
  let l:group = synIDattr(synID(a:line, a:column, 1), 'name')
  let l:link = empty(l:group) ? '' : matchstr(execute('highlight ' . l:group), 'links to \zs\w\+')
  return get(s:letters, l:link, '.')
endfunction

function! s:CheckExcerpt(excerpt, wanted) abort
  call cursor(1, 1)
  let [l:line, l:column] = searchpos('\C\V' . escape(a:excerpt, '\'), 'cW')
  let l:found = ''
  for l:index in range(len(a:wanted))
    let l:at = l:column + byteidx(a:excerpt, l:index)
    let l:found .= a:wanted[l:index] ==# ' ' ? ' ' : s:Letter(l:line, l:at)
  endfor
  call assert_equal(a:wanted, l:found, a:excerpt)
endfunction

function! s:TestScopes() abort
  let l:rows = readfile('editors/test/scopes.txt')
  for l:index in range(len(l:rows))
    if l:rows[l:index] =~# '^@ '
      execute 'edit!' l:rows[l:index][2:]
    elseif l:rows[l:index] =~# '^= '
      call s:CheckExcerpt(l:rows[l:index - 1][2:], l:rows[l:index][2:])
    endif
  endfor
endfunction

function! s:TestFile(path) abort
  execute 'edit!' a:path
  call assert_equal(['costgame', '// %s'], [&filetype, &commentstring], a:path)
  let l:items = filter(range(1, line('$')), {_, line -> getline(line) =~# '^\l'})
  call assert_match('^k\+$', join(map(l:items, {_, line -> s:Letter(line, 1)}), ''), a:path)

  let l:formatted = getline(1, '$')
  silent global!/\*\/$/left
  silent normal! gg=G
  call assert_equal(l:formatted, getline(1, '$'), a:path)
  edit!
endfunction

function! s:TestLongFile() abort
  enew!
  let l:lines = ['arena {'] + repeat(['  player0 cost color 1 -> start;'], 20000) + ['}']
  let l:lines += ['cost time {'] + repeat(['  cost -> start: 1;'], 2000) + ['}', 'const N = 1;']
  call setline(1, l:lines)
  setfiletype costgame
  let l:places = [[15000, 3], [15000, 11], [15000, 16], [21500, 3], [21500, 18], [line('$'), 1]]
  call assert_equal('pvkvnk', join(map(l:places, {_, at -> s:Letter(at[0], at[1])}), ''))
endfunction

try
  call s:TestScopes()
  for s:path in glob('examples/*.game', 0, 1) + glob('editors/test/*.game', 0, 1)
    call s:TestFile(s:path)
  endfor
  call s:TestLongFile()
catch
  call add(v:errors, v:throwpoint . ': ' . v:exception)
endtry

call writefile(v:errors, '/dev/stderr', 'a')
execute empty(v:errors) ? 'qall!' : 'cquit'
