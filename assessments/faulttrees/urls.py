from django.urls import path

from assessments.faulttrees import editor, importing, views

app_name = "faulttrees"
urlpatterns = [
    path("projects/<int:project_id>/fault-trees/", views.index, name="list"),
    path("projects/<int:project_id>/fault-trees/new/", views.create, name="create"),
    path("projects/<int:project_id>/fault-trees/import/", importing.import_tree, name="import"),
    path("fault-trees/<int:tree_id>/", views.detail, name="detail"),
    path("fault-trees/<int:tree_id>/analyse/", views.analyse, name="analyse"),
    path("fault-trees/<int:tree_id>/rename/", views.rename, name="rename"),
    path("fault-trees/<int:tree_id>/delete/", views.delete, name="delete"),
    path("fault-trees/<int:tree_id>/download.<slug:extension>", views.download, name="download"),
    path("fault-trees/<int:tree_id>/edit/<slug:panel>/", editor.edit, name="edit"),
    path("fault-trees/<int:tree_id>/inputs/", editor.change_input, name="inputs"),
    path("fault-trees/<int:tree_id>/remove/", editor.remove, name="remove"),
]
