' Serves the requests of a menu item, whose logic is in Python: see xlreliability/menu/requests.py.
' This is a class because a cell can call whatever a standard module declares.
Option Explicit

' MsgBox has only the letters of the ANSI code page, and room for about 1,000.
Private Declare PtrSafe Function MessageBoxW Lib "user32" (ByVal owner As LongPtr, ByVal prompt As LongPtr, ByVal caption As LongPtr, ByVal style As Long) As Long

Private Const SERVICES As String = "xlreliability.excel.services"

Public Sub Conduct(ByVal item As String)
    Dim request As Variant
    On Error GoTo failed
    request = Python.Ask(SERVICES, "start_item", Array(item))
    Do While request(0) <> "end"
        request = Python.Ask(SERVICES, "resume_item", Served(request(0), request(1), request(2)))
    Loop
    Exit Sub
failed:
    Shown Err.Description, vbExclamation
End Sub

Private Function Served(ByVal verb As String, ByVal first As String, ByVal second As String) As Variant
    Served = Array("")
    Select Case verb
        Case "tell": Shown first, vbInformation
        Case "ask": Served = Array(Shown(first, vbQuestion + vbYesNoCancel + vbDefaultButton2))
        Case "choose_file": Served = Array(Application.GetOpenFilename("Logs," & second & ",All files,*.*", 1, first))
        Case "open": Application.Workbooks.Open first ' ThisWorkbook hears of it, and binds it
        Case "open_copy": Rebind Application.Workbooks.Add(first), False
        Case "connect": RebindFormulas
        Case "read": Served = Contents(first, second)
        Case "formula": Served = FormulaAndCorner(FormulaBlock(first, second))
        Case "recalculate": FormulaBlock(first, second).Calculate
    End Select
End Function

Private Function Shown(ByVal message As String, ByVal style As Long) As String
    Dim caption As String
    caption = "xlreliability"
    Select Case MessageBoxW(Application.Hwnd, StrPtr(message), StrPtr(caption), style)
        Case vbYes: Shown = "yes"
        Case vbNo: Shown = "no"
    End Select
End Function

Private Function Contents(ByVal sheetName As String, ByVal reference As String) As Variant
    Dim block As Range
    Contents = Array("")
    On Error Resume Next ' there may be no workbook, and a word of a formula need not be a range
    If reference = "" Then
        Set block = Application.ActiveCell
    Else
        Set block = ActiveWorkbook.Worksheets(sheetName).Range(reference)
        If block Is Nothing Then Set block = Application.Range(reference) ' a name for cells on another sheet
        If Not block.Worksheet.Parent Is ActiveWorkbook Then Exit Function
        Set block = Application.Intersect(block, block.Worksheet.UsedRange)
    End If
    If Not block Is Nothing Then Contents = Array(block.Worksheet.Name, block.Row, block.Column, block.Value2)
End Function

' The cell that spills into this one, or its whole array, or else itself.
Private Function FormulaBlock(ByVal sheetName As String, ByVal cellAddress As String) As Range
    Dim cell As Object, spills As Boolean
    Set cell = ActiveWorkbook.Worksheets(sheetName).Range(cellAddress)
    Set FormulaBlock = cell
    On Error Resume Next ' Excel 2019 and older lack the members for spills
    spills = cell.HasSpill
    If spills Then
        Set FormulaBlock = cell.SpillParent
    ElseIf cell.HasArray Then
        Set FormulaBlock = cell.CurrentArray
    End If
End Function

Private Function FormulaAndCorner(ByVal block As Range) As Variant
    Dim written As String
    written = "=" ' all that is known where a protected sheet hides the formula
    On Error Resume Next
    If block.Cells(1, 1).HasFormula Then written = block.Cells(1, 1).Formula Else written = ""
    FormulaAndCorner = Array(written, block.Row, block.Column)
End Function
