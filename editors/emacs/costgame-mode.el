;;; costgame-mode.el --- Major mode for .game files  -*- lexical-binding: t; -*-

;; Version: 0.1.0
;; Package-Requires: ((emacs "27.1"))
;; Keywords: languages
;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Highlighting and indentation for the costgame language.  With costgame on
;; the PATH, M-x eglot starts its language server.
;;
;; Most keywords are contextual, so a name gets its face from its place in its
;; statement.

;;; Code:

(require 'cl-lib)

(defgroup costgame nil
  "Parity and Streett games with costs."
  :group 'languages)

(defface costgame-vertex-face '((t :inherit font-lock-variable-name-face))
  "Face for the names of vertices.")

(defface costgame-player-face '((t :inherit font-lock-preprocessor-face))
  "Face for the names of players.")

(defface costgame-number-face '((t :inherit font-lock-constant-face))
  "Face for numbers.")

(defface costgame-result-face '((t :inherit font-lock-doc-face :weight bold))
  "Face for the results that costgame writes into a file.")

(defconst costgame--reserved
  '("if" "then" "else" "for" "in" "and" "or" "not" "with" "of" "except"))
(defconst costgame--literals '("true" "false" "none" "_"))
(defconst costgame--builtins '("abs" "size" "min" "max" "all" "any" "sum" "subsets" "arrays"))
(defconst costgame--blocks '("arena" "cost" "pair" "policy" "monitor" "enum" "record"))
(defconst costgame--items
  (append costgame--blocks '("const" "type" "fn" "players" "recurring" "objective" "expect")))
(defconst costgame--conditions '("bounded" "finitary" "strict" "cost" "parity" "streett"))
(defconst costgame--parts '("using" "assuming" "avoid")
  "The words that begin the later parts of an objective.")
(defconst costgame--phases (append costgame--parts '("color" "of" "reach" "under" "from" "bound")))

(defconst costgame--token
  (rx (or (+ (or (syntax word) (syntax symbol)))
          (seq ?\" (* (or (not (any "\"\\\n")) (seq ?\\ nonl))) ?\")
          "->" ".." anything)))

(defvar costgame-mode-syntax-table
  (let ((table (make-syntax-table)))
    (dolist (operator (string-to-list "+-%&<>=|$"))
      (modify-syntax-entry operator "." table))
    (modify-syntax-entry ?' "_" table)
    (modify-syntax-entry ?/ ". 124b" table)
    (modify-syntax-entry ?* ". 23" table)
    (modify-syntax-entry ?\n "> b" table)
    table))

;;;; Statements

(defun costgame--skip-blanks ()
  "Move past white space and comments."
  (forward-comment (buffer-size)))

(defun costgame--next-is (regexp)
  "Whether the code after point begins with REGEXP."
  (save-excursion (costgame--skip-blanks) (looking-at-p regexp)))

(defun costgame--item-start (position)
  "The start of the item around POSITION, which is outside all brackets."
  (save-excursion
    (goto-char position)
    (catch 'found
      (while (re-search-backward "[;}]" nil t)
        (let* ((end (1+ (point)))
               (state (save-excursion (syntax-ppss end))))
          (when (and (not (nth 8 state))
                     (<= (car state) 0)
                     (save-excursion
                       (goto-char end)
                       (or (eq (char-before) ?\;)
                           (costgame--next-is
                            (concat (regexp-opt costgame--items 'symbols) "\\|\\'")))))
            (throw 'found end))))
      (point-min))))

(defun costgame--opens-block (keyword brace)
  "Whether the brace at position BRACE opens the block of an item with KEYWORD.
The brace is outside all brackets."
  (or (member keyword costgame--blocks)
      (and (equal keyword "fn")
           (save-excursion
             (goto-char brace)
             (forward-comment (- (point)))
             (eq (char-before) ?\))))))

(defun costgame--statement ()
  "The statement around point, as (START . BLOCK).
BLOCK is the keyword of the item whose braces hold it, or nil."
  (save-excursion
    (let* ((here (point))
           (outer (car (nth 9 (syntax-ppss))))
           (item (costgame--item-start (or outer here)))
           (keyword (progn (goto-char item) (costgame--skip-blanks) (current-word t))))
      (if (not (and outer (eq (char-after outer) ?{) (costgame--opens-block keyword outer)))
          (cons item nil)
        (goto-char here)
        (while (and (search-backward ";" outer 'move) (nth 8 (syntax-ppss))))
        (cons (1+ (point)) keyword)))))

;;;; Highlighting

(cl-defstruct (costgame--place (:constructor costgame--place (block)) (:copier nil))
  "How far a statement has been read.
HEAD is its first token, and PHASE the last keyword, arrow or colon outside
brackets.  OPERAND tells whether the PREVIOUS token ends an operand."
  block head previous operand phase (index 0) (depth 0))

(defun costgame--expression-face (name place)
  "The face for NAME, which ends at point, at PLACE in an expression or a type."
  (cond ((or (and (equal name "implies") (costgame--place-operand place))
             (and (equal name "let") (looking-at-p "\\s-+\\(?:\\sw\\|\\s_\\)+\\s-*=[^=]")))
         'font-lock-keyword-face)
        ((string-match-p "\\`[0-9]" name) 'costgame-number-face)
        ((or (equal name "bool")
             (and (equal name "int") (member (costgame--place-previous place) '(":" "of"))
                  (or (> (costgame--place-depth place) 0)
                      (equal (costgame--place-head place) "const")))
             (and (equal name "set") (costgame--next-is "of\\_>"))
             (and (equal name "array") (costgame--next-is "\\[")))
         'font-lock-type-face)
        ((and (member name costgame--builtins) (costgame--next-is "(")) 'font-lock-builtin-face)
        ((string-match-p "\\`[[:upper:]].*[[:lower:]]" name) 'font-lock-type-face)))

(defun costgame--starts-part (name place)
  "Whether NAME, which ends at point, begins a later part of an objective at PLACE."
  (and (member name costgame--parts)
       (or (costgame--place-operand place)
           (equal (costgame--place-phase place) ":")
           ;; The comma may end its list, or the list may go on with this name.
           (and (equal (costgame--place-previous place) ",")
                (costgame--next-is "[[:alnum:]_\"]")
                (not (costgame--next-is
                      (concat (regexp-opt '("if" "except") 'symbols) "\\|"
                              (regexp-opt costgame--parts 'symbols) "[ \t\n]*[[:alpha:]_]")))
                (not (costgame--deadline-follows))))))

(defun costgame--deadline-follows ()
  "Whether `within' and its value come next, and not a vertex of that name."
  (and (costgame--next-is "within[ \t\n]+[[:alnum:]_]")
       (not (costgame--next-is
             (concat "within[ \t\n]+"
                     (regexp-opt (append costgame--parts costgame--reserved) 'symbols))))))

(defun costgame--objective-role (name place)
  "The role that PLACE in an objective gives to NAME, which ends at point."
  (let ((phase (costgame--place-phase place)))
    (cond ((not phase) 'definition)
          ((costgame--starts-part name place) 'keyword)
          ((equal phase ":") (and (member name (cons "reach" costgame--conditions)) 'keyword))
          ((costgame--starts-entry place)
           (if (member phase '("reach" "avoid")) 'vertex 'definition))
          ((and (equal name "within") (costgame--place-operand place)) 'keyword))))

(defun costgame--expectation-role (name place)
  "The role that PLACE in an expectation gives to NAME, which ends at point."
  (pcase (costgame--place-phase place)
    ((or 'nil "under") (if (costgame--place-operand place) 'keyword 'definition))
    (":" (cond ((not (equal (costgame--place-previous place) ":"))
                (and (member name '("wins" "from")) 'keyword))
               ((and (equal name "bound") (not (costgame--next-is "wins\\_>"))) 'keyword)
               (t 'player)))
    ("of" (and (costgame--starts-entry place) 'definition))
    ("from" (and (costgame--starts-entry place) 'vertex))))

(defun costgame--starts-entry (place)
  "Whether a pattern or a pair comes next at PLACE, in a part that lists them."
  (and (not (costgame--place-operand place))
       (member (costgame--place-previous place)
               (list (costgame--place-phase place) "," "except"))))

(defun costgame--role (name place)
  "The role that PLACE gives to NAME, which ends at point, outside brackets."
  (let ((index (costgame--place-index place))
        (head (costgame--place-head place))
        (phase (costgame--place-phase place))
        (listed (member (costgame--place-previous place) '("," "->" "except"))))
    (pcase (or (costgame--place-block place) (and (> index 0) (list head)))
      ('nil (and (member name costgame--items) 'keyword))
      ("arena"
       (cond ((and (= index 0) (member name '("start" "stop")) (not (looking-at-p "[^;\"/]*->")))
              'keyword)
             ((= index 0) 'player)
             ((or (= index 1) listed) 'vertex)
             ((and (equal name "color") (not phase) (costgame--place-operand place)) 'keyword)))
      ((or "cost" "policy" "monitor")
       (cond ((and (= index 0) (member name '("memory" "ties")) (costgame--next-is "[[:alpha:]_]"))
              'keyword)
             ((and (= index 1) (equal head "ties")) 'player)
             ((or (= index 0) (equal (costgame--place-previous place) "->")) 'vertex)))
      ("pair"
       (cond ((= index 0) (and (member name '("request" "response" "cost")) 'keyword))
             ((equal head "cost") 'definition)
             ((or (= index 1) listed) 'vertex)))
      ('("players") 'player)
      ('("objective") (costgame--objective-role name place))
      ('("expect") (costgame--expectation-role name place))
      ('("recurring") (if phase (and (costgame--starts-entry place) 'vertex) 'definition))
      (`(,(or "fn" "cost" "pair" "policy" "monitor")) (and (= index 1) 'definition)))))

(defun costgame--face (name place)
  "The face for NAME, which ends at point, at PLACE."
  (cond ((member name costgame--reserved) 'font-lock-keyword-face)
        ((member name costgame--literals) 'font-lock-constant-face)
        ((and (equal name "color") (equal (costgame--place-phase place) "using")
              (> (costgame--place-depth place) 0))
         'font-lock-keyword-face)
        (t (pcase (and (= (costgame--place-depth place) 0) (costgame--role name place))
             ('keyword 'font-lock-keyword-face)
             ('vertex 'costgame-vertex-face)
             ('player 'costgame-player-face)
             ('definition 'font-lock-function-name-face)
             (_ (costgame--expression-face name place))))))

(defun costgame--advance (place token face)
  "The place that follows PLACE after TOKEN, which has FACE."
  (let ((outside (= (costgame--place-depth place) 0))
        (head (costgame--place-head place))
        (block (costgame--place-block place)))
    (cond ((equal token ";") (costgame--place block))
          ((and outside (equal token "}")) (costgame--place nil))
          ((and outside (equal token "{") (not block)
                (costgame--opens-block head (1- (point))))
           (costgame--place head))
          (t (cond ((member token '("(" "[" "{")) (cl-incf (costgame--place-depth place)))
                   ((member token '(")" "]" "}"))
                    (unless outside (cl-decf (costgame--place-depth place))))
                   ((and head outside
                         (or (member token '("->" ":"))
                             (and (eq face 'font-lock-keyword-face)
                                  (member token costgame--phases))))
                    (setf (costgame--place-phase place) token)))
             (setf (costgame--place-head place) (or head token)
                   (costgame--place-previous place) token
                   (costgame--place-operand place)
                   (and (not (eq face 'font-lock-keyword-face))
                        (memq (char-syntax (aref token 0)) '(?w ?_ ?\" ?\)))))
             (cl-incf (costgame--place-index place))
             place))))

(defun costgame--fontify (limit)
  "Put faces on the names from point to LIMIT."
  (let* ((statement (costgame--statement))
         (place (costgame--place (cdr statement))))
    (goto-char (car statement))
    (while (progn (costgame--skip-blanks) (and (< (point) limit) (looking-at costgame--token)))
      (let ((start (point))
            (token (match-string-no-properties 0))
            face)
        (goto-char (match-end 0))
        (when (memq (char-syntax (char-after start)) '(?w ?_ ?\"))
          (setq face (costgame--face token place))
          (put-text-property start (point) 'face face))
        (setq place (costgame--advance place token face))))
    nil))

(defun costgame--comment-face (state)
  "The face for the comment or quoted name that STATE is in."
  (cond ((nth 3 state) 'costgame-vertex-face)
        ((save-excursion (goto-char (nth 8 state)) (looking-at-p "//>")) 'costgame-result-face)
        (t 'font-lock-comment-face)))

;;;; Indentation

(defun costgame--margin (position)
  "The column where the line of POSITION begins, past a leading arrow."
  (save-excursion
    (goto-char position)
    (back-to-indentation)
    (+ (current-column) (if (looking-at-p "->") 3 0))))

(defconst costgame--operator (regexp-opt '("and" "or" "implies" "then") 'symbols))

(defconst costgame--clause (regexp-opt '("for" "if" "let" "within") 'symbols))

(defun costgame--follows-comma ()
  "Whether the code before point ends in a comma."
  (save-excursion (forward-comment (- (point))) (eq (char-before) ?,)))

(defun costgame--earlier-line (limit predicate)
  "The start of the nearest earlier line after LIMIT at which PREDICATE holds.
Lines in other brackets than those around point do not count."
  (save-excursion
    (let ((opener (nth 1 (syntax-ppss))))
      (cl-loop while (and (= (forward-line -1) 0) (>= (line-end-position) limit))
               do (back-to-indentation)
               when (and (eq (nth 1 (syntax-ppss)) opener)
                         (not (looking-at-p "$\\|/[/*]"))
                         (funcall predicate))
               return (point)))))

(defun costgame--starts-list-entry (position)
  "Whether an entry of a list begins at POSITION.
The first entry in brackets is known by the comma after the last."
  (save-excursion
    (goto-char position)
    (or (costgame--follows-comma)
        (looking-at-p (regexp-opt costgame--parts 'symbols))
        (progn (forward-comment (- (point)))
               (and (memq (char-before) '(?\( ?\[ ?{))
                    (ignore-errors (goto-char (1- (scan-lists (point) 1 1))))
                    (costgame--follows-comma))))))

(defun costgame--continued-line (first)
  "The line whose condition, entry or list goes on at point.
FIRST is the start of the statement."
  (cl-flet ((starts (position regexp)
              (and position (save-excursion (goto-char position) (looking-at-p regexp)) position)))
    (cond ((looking-at-p costgame--operator)
           (starts (costgame--earlier-line
                    first (lambda () (not (looking-at-p costgame--operator))))
                   "\\(?:else +\\)?if\\_>"))
          ((and (looking-at-p costgame--clause) (not (costgame--follows-comma)))
           (let* ((tail (concat costgame--clause "\\|" costgame--operator))
                  (head (costgame--earlier-line first (lambda () (not (looking-at-p tail))))))
             (and head (costgame--starts-list-entry head) head)))
          ((and (starts first "objective\\_>") (costgame--follows-comma))
           (costgame--earlier-line
            first (lambda () (looking-at-p (regexp-opt costgame--parts 'symbols))))))))

(defun costgame--indentation ()
  "The column for the line whose code starts at point."
  (let* ((opener (nth 1 (syntax-ppss)))
         (statement (costgame--statement))
         (base (if (cdr statement) 2 0))
         (first (save-excursion (goto-char (car statement)) (costgame--skip-blanks) (point)))
         (continued (costgame--continued-line first)))
    (cond ((and opener (looking-at-p "[])}]")) (costgame--margin opener))
          ((>= first (point)) base)
          (continued (+ (costgame--margin continued) 2))
          ((and opener (>= opener first)) (+ (costgame--margin opener) 2))
          ((member (cdr statement) '("enum" "record")) base)
          ((equal (cdr statement) "fn")
           (if (save-excursion (goto-char first) (looking-at-p "let +[^ =]+ *=")) (+ base 2) base))
          ((not (save-excursion (re-search-backward "^[ \t]*->" first t))) (+ base 2))
          ((costgame--follows-comma) (+ base 5))
          (t (+ base 7)))))

(defun costgame-indent-line ()
  "Indent the current line."
  (interactive)
  (let ((column (save-excursion
                  (back-to-indentation)
                  (unless (nth 8 (syntax-ppss)) (costgame--indentation)))))
    (cond ((not column) 'noindent)
          ((<= (current-column) (current-indentation)) (indent-line-to column))
          (t (save-excursion (indent-line-to column))))))

;;;###autoload
(define-derived-mode costgame-mode prog-mode "Costgame"
  "Major mode for games in the costgame language."
  (setq-local comment-start "// ")
  (setq-local comment-start-skip "\\(?://+>?\\|/\\*+\\)\\s-*")
  (setq-local indent-line-function #'costgame-indent-line)
  (setq-local indent-tabs-mode nil)
  (setq-local electric-indent-chars (append "})]>" electric-indent-chars))
  (setq-local font-lock-defaults
              '(((costgame--fontify)) nil nil nil
                (font-lock-syntactic-face-function . costgame--comment-face))))

;;;###autoload
(add-to-list 'auto-mode-alist '("\\.game\\'" . costgame-mode))

(defvar eglot-server-programs)

;;;###autoload
(with-eval-after-load 'eglot
  (add-to-list 'eglot-server-programs '(costgame-mode "costgame" "lsp")))

(provide 'costgame-mode)

;;; costgame-mode.el ends here
