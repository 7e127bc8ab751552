from django.urls import path

from elicitation.review import views

app_name = "review"

urlpatterns = [
    path("studies/<int:study_id>/review/", views.page, name="page"),
    path("studies/<int:study_id>/review/sheet/", views.live_sheet, name="sheet"),
    path("studies/<int:study_id>/review/requests/", views.live_requests, name="requests"),
    path("studies/<int:study_id>/review/events/", views.events, name="events"),
    path("studies/<int:study_id>/review/agree/", views.agree, name="agree"),
    path("studies/<int:study_id>/review/comment/", views.comment, name="comment"),
    path("studies/<int:study_id>/review/withdraw/", views.withdraw, name="withdraw"),
    path(
        "studies/<int:study_id>/review/overrule/<int:request_id>/", views.overrule, name="overrule"
    ),
    path("studies/<int:study_id>/review/record/", views.record, name="record"),
]
